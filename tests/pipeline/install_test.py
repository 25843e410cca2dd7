"""Installs this build, moves it, and uses it from there."""

import os
import re
import unittest

from sandbox import CLIP_WITH_AUDIO, ROOT, Sandbox


class Install(Sandbox):
    def setUp(self):
        super().setUp()
        os.environ.pop("LD_LIBRARY_PATH", None)  # Meson points it at the build folder.
        self.stage = self.folder / "stage"
        self.succeed(
            ["meson", "install", "--no-rebuild", "--destdir", self.stage]
            + ["-C", os.environ["DCTSIM_BUILD_DIR"]]
        )
        self.plugin = next(self.stage.rglob("gstreamer-1.0/libgstdctsim.so"))
        self.libdir = self.plugin.parents[1]

    def test_the_element_runs_with_only_the_plugin_path(self):
        found = self.succeed(f"ldd {self.plugin} | grep libdctsim").stdout
        self.assertIn(str(self.stage), found)
        self.succeed(
            "gst-launch-1.0 videotestsrc num-buffers=2 ! dctsim ! fakesink",
            GST_PLUGIN_PATH=str(self.plugin.parent),
            GST_REGISTRY=str(self.folder / "registry"),
        )

    def test_the_command_runs_with_no_path_at_all_and_has_a_manual_page(self):
        command = next(self.stage.rglob("bin/dctsim"))
        self.succeed([command, CLIP_WITH_AUDIO, "out.y4m"], GST_PLUGIN_PATH="")
        self.assertEqual(self.streams("out.y4m"), ["video,320,36"])
        self.assertEqual(len(list(self.stage.rglob("man1/dctsim.1"))), 1)

    def test_the_example_builds_through_pkg_config(self):
        output = self.succeed(
            f"c++ -std=c++20 '{ROOT}/examples/degrade.cc' $(pkg-config --cflags --libs dctsim)\n"
            "./a.out",
            PKG_CONFIG_PATH=str(self.libdir / "pkgconfig"),
            PKG_CONFIG_SYSROOT_DIR=str(self.stage),
            LD_LIBRARY_PATH=str(self.libdir),
        ).stdout
        bits = [int(count) for count in re.findall(r"(\d+) bits", output)]
        self.assertTrue(0 < bits[0] < bits[1] < bits[2], output)

    def test_only_the_public_interface_is_exported(self):
        def exports(path):
            listing = self.succeed(["nm", "-DC", "--defined-only", "-j", path]).stdout
            return {line.split("(")[0].removeprefix("dctsim::") for line in listing.splitlines()}

        self.assertEqual(
            exports(self.plugin), {"gst_plugin_dctsim_get_desc", "gst_plugin_dctsim_register"}
        )
        methods = ["Simulator", "~Simulator", "operator=", "StartGop"]
        methods += ["Process", "ProcessRgb", "ProcessRgbInto"]
        self.assertEqual(
            exports(self.libdir / "libdctsim.so.3"),
            {"ForwardDct", "InverseDct", "ForwardDct1d", "InverseDct1d", "Quantize", "Steps"}
            | {"ZigzagOrder", "Validate", *(f"Simulator::{name}" for name in methods)},
        )

    def test_gcc_uses_no_avx_vnni_which_ice_lake_and_zen_4_lack(self):
        library = self.libdir / "libdctsim.so.3"
        if "clang" in self.succeed(["readelf", "-p", ".comment", library]).stdout:
            self.skipTest("the library asks the CPU for it")
        listing = self.succeed(["objdump", "-d", "--no-show-raw-insn", library]).stdout
        self.assertIn("ret", listing)
        self.assertEqual(listing.count("{vex} vpdp"), 0)

    def test_no_codec_is_linked(self):
        needed = self.succeed(f"readelf -d {self.plugin} {self.libdir}/libdctsim.so.3").stdout
        self.assertIn("libhwy", needed)
        self.assertNotRegex(needed, "jpeg|libav")


unittest.main()
