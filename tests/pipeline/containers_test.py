"""The dctsim command reads from ordinary files what FFmpeg does."""

import json
import unittest

import numpy as np
from sandbox import CLIP, TONE, UNTOUCHED, Sandbox

LONG = "-f lavfi -i testsrc2=s=160x96:r=25:d=4"
PLAIN = f"{LONG} -f lavfi -i sine=d=4:r=48000 -c:v libx264 -c:a aac"


class Containers(Sandbox):
    def facts(self, name):
        """The video's stream, its frames' times from the first, and the audio's seconds."""
        entries = "stream:frame=media_type,best_effort_timestamp_time,nb_samples"
        command = ["ffprobe", "-v", "quiet", "-of", "json", "-show_entries", entries, name]
        found = json.loads(self.succeed(command).stdout)
        streams = {stream["codec_type"]: stream for stream in found["streams"]}
        times = np.array([
            float(frame.get("best_effort_timestamp_time", "nan"))
            for frame in found["frames"] if frame["media_type"] == "video"
        ])
        samples = sum(frame.get("nb_samples", 0) for frame in found["frames"])
        seconds = samples / int(streams["audio"]["sample_rate"]) if samples else 0
        return streams, times - times[0], seconds

    def assert_kept(self, name, outputs=("out.mkv", "out.mp4"), warning="", joined=False):
        streams, times, seconds = self.facts(name)
        frames = self.frames(name)
        for output in outputs:
            with self.subTest(name=name, output=output):
                self.assertEqual(self.dctsim(name, output, UNTOUCHED), warning)
                our_streams, our_times, our_seconds = self.facts(output)
                self.assertEqual(len(our_times), len(times))
                self.assertGreater(np.diff(our_times).min(), 0.01)
                if joined:
                    self.assertLess(np.diff(our_times).max(), 0.2)
                else:
                    known = ~np.isnan(times)
                    np.testing.assert_allclose(our_times[known], times[known], atol=0.0011)
                # A packet that a cut falls in is kept whole.
                self.assertAlmostEqual(our_seconds, seconds, delta=0.03)
                theirs, ours = streams["video"], our_streams["video"]
                for field in "color_range", "color_space", "sample_aspect_ratio", "field_order":
                    # H.264 leaves out what is its default, and MP4 has its own names for fields.
                    if field in theirs and (field in ours or output != "out.mp4"):
                        self.assertEqual(ours.get(field, "")[:1], theirs[field][:1], field)
                        if field != "field_order":
                            self.assertEqual(ours[field], theirs[field], field)
                self.assertEqual(*(each["pix_fmt"].replace("j", "") for each in (ours, theirs)))
                self.assertTrue(self.frames(output) == frames)

    def test_cuts_and_edit_lists(self):
        self.ffmpeg(f"{PLAIN} plain.mp4")
        self.ffmpeg("-ss 1 -i plain.mp4 -c copy at-1s.mp4")
        self.ffmpeg("-ss 2.5 -i plain.mp4 -c copy late.mp4")
        self.ffmpeg("-ss 1.3 -t 1.5 -i plain.mp4 -c copy middle.mov")
        self.ffmpeg("-i plain.mp4 -c copy -use_editlist 0 no-list.mp4")
        self.ffmpeg("-i plain.mp4 -c copy -movflags frag_keyframe+empty_moov pieces.mp4")
        self.ffmpeg(f"{CLIP} -f lavfi -i sine=d=8 long-audio.mp4")
        for name in "plain at-1s late no-list pieces long-audio".split():
            self.assert_kept(f"{name}.mp4")
        self.assert_kept("middle.mov")
        self.ffmpeg("-i plain.mp4 -c copy -timecode 01:00:00:00 timecode.mov")
        self.assert_kept("timecode.mov", warning="not kept: the timecode track")

    def test_containers_and_codecs(self):
        for name, options in {
            "xvid.avi": f"{TONE} -c:v mpeg4 -bf 2 -vtag XVID",
            "dvd.vob": f"{TONE} -s 720x576 -aspect 16:9 -c:v mpeg2video -bf 2",
            "aac.m2ts": f"{TONE} -c:v libx264 -c:a aac",
            "ffv1.nut": f"{TONE} -c:v ffv1 -c:a pcm_s16be",
            "camera.avi": "-c:v mjpeg -pix_fmt yuvj422p",
            "stream.mjpeg": "-pix_fmt yuvj420p",
            "top.mpg": "-vf setfield=tff -flags +ilme+ildct -top 1 -c:v mpeg2video",
            "bottom.mpg": "-vf setfield=bff -flags +ilme+ildct -top 0 -c:v mpeg2video",
            "raw.h264": "",
            "vp9.webm": f"{TONE} -cpu-used 8 -color_range pc -colorspace bt709",
            "theora.ogv": TONE,
            "flash.flv": TONE,
            "windows.wmv": TONE,
            "hevc.mkv": "-c:v libx265 -x265-params log-level=none -pix_fmt yuv444p",
        }.items():
            self.ffmpeg(f"{CLIP} {options} {name}")
            self.assert_kept(name)

    def test_audio_is_copied_where_it_can_be_and_else_decoded(self):
        for name, codec, kept in [
            ("in.m2ts", "aac", "aac"),
            ("in.avi", "mp3", "mp3"),
            ("in.webm", "libopus", "opus"),
            ("in.m2ts", "pcm_bluray", "pcm_s16le"),
            ("in.mov", "pcm_mulaw", "pcm_s16le"),
            ("in.mkv", "tta", "pcm_s16le"),
        ]:
            self.ffmpeg(f"{CLIP} {TONE} -ar 48000 -ac 2 -c:a {codec} {name}")
            self.assert_kept(name, ["out.mkv"])
            self.assertEqual(self.facts("out.mkv")[0]["audio"]["codec_name"], kept)

    def test_uncompressed_rgb(self):
        self.ffmpeg(f"{CLIP} -c:v rawvideo -pix_fmt bgr24 in.avi")
        self.ffmpeg("-i in.avi -c:v png in.mov")
        for name in "in.avi", "in.mov":
            self.assertEqual(self.dctsim(name, f"{name}.mkv"), "")
        self.assertEqual(self.streams("in.avi.mkv"), ["video,160,25"])
        self.assertTrue(self.frames("in.avi.mkv") == self.frames("in.mov.mkv"))

    def test_y4m_headers(self):
        for name, options in {
            "ntsc": "-r 30000/1001 -color_range tv",
            "full": "-pix_fmt yuvj420p",
            "grey": "-pix_fmt gray",
            "wide": "-pix_fmt yuv422p -vf setsar=64/45",
            "fields": "-vf setfield=bff -chroma_sample_location topleft",
        }.items():
            self.ffmpeg(f"{CLIP} {options} -strict -1 {name}.y4m")
            self.assert_kept(f"{name}.y4m", ["out.mkv", "out.y4m"])
            self.assert_kept("out.y4m", ["again.mkv"])
        self.ffmpeg(f"{CLIP} -pix_fmt yuv420p10le -strict -1 deep.y4m")
        lost = self.dctsim("deep.y4m", "out.y4m", UNTOUCHED)
        self.assertEqual(lost, "not kept: 10 bits a sample")
        deep = np.frombuffer(self.frames("deep.y4m"), "<u2")
        self.assertTrue(self.frames("out.y4m") == (deep >> 2).astype(np.uint8).tobytes())

    def test_joined_streams(self):
        for name, channels in ("stereo.ts", 2), ("surround.ts", 6):
            self.ffmpeg(f"{CLIP} {TONE} -ar 48000 -c:v mpeg2video -c:a ac3 -ac {channels} {name}")
        (self.folder / "list").write_text("file stereo.ts\nfile surround.ts\n")
        self.ffmpeg("-f concat -i list -c copy change.ts")
        self.assert_kept("change.ts")
        self.succeed("cat stereo.ts surround.ts stereo.ts >joined.ts")
        self.assert_kept("joined.ts", joined=True)

    def test_tracks_that_start_late_stay_in_step(self):
        self.ffmpeg(f"-f lavfi -i testsrc2=s=64x48:d=12 -itsoffset 9 {TONE} late-audio.ts")
        self.ffmpeg(f"-itsoffset 2 {CLIP} -f lavfi -i sine=d=3 -vsync passthrough late-video.mkv")
        for name, lag in ("late-audio.ts", 9), ("late-video.mkv", -2):
            self.assert_kept(name, ["out.mkv"])
            video, audio = (
                float(self.probe("out.mkv", "packet=pts_time", "-select_streams", x)[0].strip(","))
                for x in "va"
            )
            self.assertAlmostEqual(audio - video, lag, delta=0.03)

    def test_chapters_titles_and_attachments(self):
        chapter = "[CHAPTER]\nTIMEBASE=1/10\nSTART=2\nEND=8\ntitle=Middle\n"
        (self.folder / "tags").write_text(f";FFMETADATA1\ntitle=Film\n{chapter}")
        attachment = "-attach tags -metadata:s:t mimetype=x/y"
        self.ffmpeg(f"{CLIP} -i tags -map_metadata 1 {attachment} in.mkv")
        self.assertEqual(self.dctsim("in.mkv", "out.mkv"), "")
        entries = "format_tags=title:chapter=start_time:chapter_tags=title:stream_tags=filename"
        self.assertEqual(self.probe("out.mkv", entries), self.probe("in.mkv", entries))
        self.assertEqual(self.dctsim("in.mkv", "out.mp4"), "not kept: attached files")


unittest.main()
