# Copy to .github/workflows/, with wordbmc's sources at tools/wordbmc (as a submodule, say).
name: safety
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - run: cargo install --locked --path tools/wordbmc/bmc
      - run: python3 -m pip install 'pyslang==12.*'
      - run: wordbmc prove stage.sv --reset rst_n=0 --all --timeout 600 --junit report.xml --vcd failure.vcd
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: wordbmc
          path: |
            report.xml
            failure.vcd
