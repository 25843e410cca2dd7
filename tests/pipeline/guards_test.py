"""What the dctsim command must not do, whatever its input."""

import os
import signal
import socket
import struct
import subprocess
import time
import unittest

from PIL import Image
from sandbox import CLIP, DCTSIM, MEDIA, Sandbox

PHOTO = Image.open(MEDIA / "chelsea.png").convert("RGB")
PLAYLIST = "#EXTM3U\n#EXT-X-TARGETDURATION:1\n{}#EXT-X-ENDLIST\n"


class Guards(Sandbox):
    def write_lists(self, *names):
        hls = PLAYLIST.format("".join(f"#EXTINF:1,\n{name}\n" for name in names))
        concat = "ffconcat version 1.0\n" + "".join(f"file {name}\n" for name in names)
        for extensions, text in (["m3u8", "mp4"], hls), (["ffconcat", "avi"], concat):
            for extension in extensions:
                (self.folder / f"list.{extension}").write_text(text)

    def test_a_playlist_must_be_named_as_one(self):
        self.ffmpeg(f"{CLIP} part.ts")
        self.write_lists("part.ts", "part.ts")
        for name in "list.mp4", "list.avi":
            self.assert_refused([name, "out.mkv"], "playlist")
        self.assert_refused(f"'{DCTSIM}' - out.mkv <list.ffconcat", "playlist")
        for name in "list.m3u8", "list.ffconcat":
            self.dctsim(name, "out.mkv")
            self.assertEqual(self.streams("out.mkv"), ["video,160,50"])

    def test_the_network_is_never_opened(self):
        self.ffmpeg(f"{CLIP} part.ts")
        with socket.create_server(("127.0.0.1", 0)) as server:
            url = f"http://127.0.0.1:{server.getsockname()[1]}/part.ts"
            self.write_lists(url)
            for name in "list.m3u8", "list.mp4", "list.ffconcat", "list.avi":
                self.assert_refused([name, "out.mkv"], "cannot decode")
            self.assert_refused([url, "out.mkv"], "no such file")
            self.assert_refused(["part.ts", f"{url}.mkv"], "No such file")
            self.write_lists("part.ts", url)
            self.assertIn("may lack frames", self.dctsim("list.m3u8", "out.mkv"))
            server.setblocking(False)
            self.assertRaises(BlockingIOError, server.accept)

    def test_a_picture_that_is_too_large_is_refused_from_its_header(self):
        Image.new("1", (33000, 6000)).save(self.folder / "wide.png")
        Image.new("1", (17000, 17000)).save(self.folder / "vast.png")
        Image.new("1", (33000, 6000)).save(self.folder / "wide.tiff", compression="group4")
        PHOTO.save(self.folder / "vast.jpg")
        file = bytearray((self.folder / "vast.jpg").read_bytes())
        struct.pack_into(">HH", file, file.index(b"\xff\xc0") + 5, 16000, 16000)
        (self.folder / "vast.jpg").write_bytes(file)
        (self.folder / "wide.y4m").write_text("YUV4MPEG2 W33000 H6000 F25:1\nFRAME\n")
        (self.folder / "vast.y4m").write_text("YUV4MPEG2 W30000 H30000 F25:1\nFRAME\n")
        (self.folder / "wide.ppm").write_text("P6\n33000 6000\n255\n")
        os.truncate(self.folder / "wide.ppm", 33000 * 6000 * 3 + 18)
        for path in sorted(self.folder.iterdir()):
            command = f"ulimit -v 500000 -t 1; exec '{DCTSIM}' {path.name} out.mkv"
            self.assert_one_line_error(command, "over 32768 pixels wide or high, or over 250 mega")

    def test_a_still_that_is_cut_short_is_an_error(self):
        for extension in "png jpg bmp ppm tiff webp gif tga jp2 avif qoi".split():
            path = self.folder / f"in.{extension}"
            if extension in ("avif", "qoi"):
                self.ffmpeg(f"-i {MEDIA / 'chelsea.png'} -cpu-used 8 {path.name}")
            else:
                PHOTO.save(path)
            size = path.stat().st_size
            for share in 0.98, 0.5, 0.05:
                os.truncate(path, int(share * size))
                with self.subTest(name=path.name, share=share):
                    self.assert_refused([path.name, f"{share}{extension}.png"], "cut short")

    def test_a_video_that_is_cut_short_gives_the_frames_that_it_has(self):
        for name in "in.mp4", "in.mkv", "in.avi", "in.y4m", "in.ts", "in.mpg", "in.nut", "in.h264":
            self.ffmpeg(f"{CLIP} -movflags faststart {name}")
            os.truncate(self.folder / name, (self.folder / name).stat().st_size * 2 // 3)
            with self.subTest(name=name):
                self.assertIn("cut short", self.dctsim(name, "out.mkv"))
                self.assertEqual(self.streams("out.mkv")[0], self.streams(name)[0].rstrip(","))

    def waiting_on_a_pipe(self, *arguments):
        self.ffmpeg(f"{CLIP} in.y4m")
        pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen([DCTSIM, "-", *arguments], cwd=self.folder, **pipes)
        process.stdin.write((self.folder / "in.y4m").read_bytes())
        process.stdin.flush()
        while not list(self.folder.rglob(".dctsim-*")):
            time.sleep(0.01)
        return process

    def test_a_file_that_appears_during_the_run_stays(self):
        with self.waiting_on_a_pipe("out.mkv") as process:
            (self.folder / "out.mkv").write_text("another's")
            self.assertIn(b"it exists", process.communicate(timeout=60)[1])
        self.assertEqual(process.returncode, 1)
        self.assertEqual((self.folder / "out.mkv").read_text(), "another's")
        self.assertEqual(sorted(os.listdir(self.folder)), ["in.y4m", "out.mkv"])

    def test_a_file_that_is_replaced_keeps_its_permissions(self):
        self.ffmpeg(f"{CLIP} in.y4m")
        for mode in 0o600, 0o444, 0o664:
            (self.folder / "out.mkv").touch()
            (self.folder / "out.mkv").chmod(mode)
            self.dctsim("in.y4m", "out.mkv")
            self.assertEqual((self.folder / "out.mkv").stat().st_mode & 0o777, mode)
            self.assertEqual(self.streams("out.mkv"), ["video,160,25"])

    def test_a_signal_ends_the_wait_on_a_pipe_and_leaves_nothing(self):
        for number, output in (signal.SIGINT, "out.mp4"), (signal.SIGTERM, "new/%03d.png"):
            with self.waiting_on_a_pipe(output) as process:
                process.send_signal(number)
                self.assertEqual(process.wait(timeout=60), -number)
            self.assertEqual(os.listdir(self.folder), ["in.y4m"])


unittest.main()
