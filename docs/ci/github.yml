# Save as .github/workflows/tolerances.yml. Set the repository variable POLYTOL_GIT to polytol's git URL.
name: tolerances
on:
  pull_request:
  schedule:
    - cron: "17 2 * * *"

jobs:
  install:
    runs-on: ubuntu-latest
    steps:
      - run: cargo install --locked --git "${{ vars.POLYTOL_GIT }}" --root tool polytol
      - uses: actions/upload-artifact@v4
        with: { name: polytol, path: tool/bin/polytol }

  check:
    needs: install
    runs-on: ubuntu-latest
    strategy:
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
    steps:
      - uses: actions/checkout@v4
        with: { lfs: true }
      - uses: actions/download-artifact@v4
        with: { name: polytol, path: tool }
      - run: sudo install tool/polytol /usr/local/bin/
      # The merge gives the exit status, and fails if a shard left no results.
      - run: polytol check designs --shard $SHARD/4 --baseline baseline.csv --json results/shard-$SHARD.json --html results/report || true
      - uses: actions/upload-artifact@v4
        with: { name: "shard-${{ matrix.shard }}", path: results }

  verdicts:
    needs: check
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with: { name: polytol, path: tool }
      - run: sudo install tool/polytol /usr/local/bin/
      - uses: actions/download-artifact@v4
        with: { pattern: "shard-*", merge-multiple: true, path: results }
      - run: polytol merge results/shard-*.json --csv results/verdicts.csv --junit results/junit.xml --html results/report --markdown - >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with: { name: tolerance-report, path: results }
