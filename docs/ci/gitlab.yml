# Save as .gitlab-ci.yml, and add a pipeline schedule. Set the CI/CD variable POLYTOL_GIT to polytol's git URL.
stages: [install, check, verdicts]

default:
  image: rust:1
  before_script:
    - export PATH="$CI_PROJECT_DIR/tool/bin:$PATH"

install:
  stage: install
  script:
    - cargo install --locked --git "$POLYTOL_GIT" --root tool polytol
  artifacts:
    paths: [tool]

check:
  stage: check
  parallel: 4
  script:
    # The merge gives the exit status, and fails if a shard left no results.
    - polytol check designs --shard $CI_NODE_INDEX/$CI_NODE_TOTAL --baseline baseline.csv --json results/shard-$CI_NODE_INDEX.json --html results/report || true
  artifacts:
    paths: [results]

verdicts:
  stage: verdicts
  script:
    - polytol merge results/shard-*.json --csv results/verdicts.csv --junit results/junit.xml --html results/report --markdown results/summary.md
  artifacts:
    when: always
    paths: [results]
    reports:
      junit: results/junit.xml
