"""Jupyter's own conformance tests, against the installed fusepath kernel."""

import unittest

import jupyter_kernel_test

IMPORTS = """import (
    "github.com/fusepath/fusepath/fusedlasso/datasets"
    "github.com/fusepath/fusepath/plotting"
)
"""


class FusepathKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "fusepath"
    language_name = "go"
    file_extension = ".go"

    code_hello_world = 'import "fmt"\nfmt.Println("hello, world")'
    code_stderr = 'import ("fmt"; "os")\nfmt.Fprintln(os.Stderr, "careful")'
    code_generate_error = 'panic("on purpose")'
    code_inspect_sample = 'import "strings"\nstrings.ToUpper'
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": IMPORTS + "datasets.Coriell()", "mime": "text/html"},
        {"code": IMPORTS + "plotting.Series(datasets.Signal(50, 1))", "mime": "image/png"},
    ]
    code_display_data = [{"code": 'Display(display.HTML("<b>hi</b>"))', "mime": "text/html"}]
    completion_samples = [{"text": "appe", "matches": {"append"}}]
    complete_code_samples = ["1", "x := 2", "func f() {}"]
    incomplete_code_samples = ["for {", "f(1,", "x := `text"]
    invalid_code_samples = ["x := := 1", "}"]

    def test_restart_forgets_state(self) -> None:
        self.execute_helper("remembered := 1")
        self.km.restart_kernel()
        self.kc.wait_for_ready(timeout=60)
        self.flush_channels()
        reply, _ = self.execute_helper("remembered")
        self.assertEqual(reply["content"]["evalue"], "undefined: remembered")

    def test_interrupt(self) -> None:
        self.flush_channels()
        self.kc.execute('println("running"); for {}')
        while self.kc.get_iopub_msg(timeout=120)["msg_type"] != "stream":
            pass
        self.km.interrupt_kernel()
        reply = self.get_non_kernel_info_reply(timeout=60)
        self.assertEqual(reply["content"]["ename"], "Interrupted")


if __name__ == "__main__":
    unittest.main()
