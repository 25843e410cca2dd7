# shellcheck shell=bash
# Sourced, after setup.sh, by the scripts that run the element on a user's file.
# shellcheck disable=SC2034 # The variables are for those scripts.

media_packages=(gstreamer1.0-tools gstreamer1.0-plugins-base gstreamer1.0-plugins-base-apps
  gstreamer1.0-plugins-good gstreamer1.0-plugins-bad gstreamer1.0-libav)

# Splits [INPUT] [PROPERTY=VALUE...] into $input and $properties. The input is opened as descriptor
# 3, so that no character of its name has to survive a launch line.
parse_arguments() {
  local property='^[a-z-]+=' argument
  input=
  if (($# > 0)) && [[ -e $1 || ! $1 =~ $property ]]; then
    input=$1
    shift
    [[ -e $input ]] || die "no such file: $input"
    [[ -f $input && -r $input ]] || die "not a readable file: $input"
    exec 3<"$input"
  fi
  for argument in "$@"; do
    [[ $argument =~ $property ]] || die "expected PROPERTY=VALUE, not: $argument"
  done
  properties=("$@")
}

# Sets $has_audio and $is_image, and $decode to the elements that give the input's I420 frames.
inspect_input() {
  local streams
  # Given a BMP or TIFF file, the libav decoders yield no frame. So rank gdk-pixbuf's above them.
  export GST_PLUGIN_FEATURE_RANK=gdkpixbufdec:SECONDARY
  streams=$(LC_ALL=C gst-discoverer-1.0 file:///dev/fd/3 2>/dev/null) || true
  grep -qE '^ +video(\(image\))?( #[0-9]+)?: ' <<<"$streams" ||
    die "cannot decode any video or image in: $input"
  [[ $streams != *gst-libav-gif* ]] ||
    die "GStreamer's GIF reader never finishes; convert the file first: $input"
  has_audio=false
  is_image=false
  if grep -qE '^ +audio( #[0-9]+)?: ' <<<"$streams"; then has_audio=true; fi
  if grep -qE '^ +video\(image\)' <<<"$streams"; then is_image=true; fi
  decode=(filesrc location=/dev/fd/3 ! decodebin name=decoder ! videoconvert
    ! videoflip video-direction=auto ! videoconvert ! "video/x-raw,format=I420")
}

# Runs gst-launch-1.0 and passes its output on. An error or a refused property ends the script
# with one line.
launch() {
  local errors status=0
  { errors=$(LC_ALL=C.UTF-8 gst-launch-1.0 "$@" 2>&1 >&4) || status=$?; } 4>&1
  if ((status != 0)) || [[ $errors == *"WARNING **"* ]]; then
    die "$(grep -m1 -E 'ERROR|WARNING' <<<"$errors" | sed -E -e 's/^ERROR: from element [^ ]* //' \
      -e 's/^WARNING: erroneous pipeline: //' -e 's/.*WARNING \*\*: [0-9:.]* //')"
  fi
}
