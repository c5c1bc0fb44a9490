name: Test and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04 # has Google Chrome
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
          cache: pip
      - run: make test
        env:
          REQUIRE_BROWSER: "1"
      - run: make pdf zip
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # The tests that need no built book, elsewhere. Publishing does not wait for them.
  code:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {image: windows-2025, python: "3.12"}
          - {image: macos-15, python: "3.12"}
          - {image: ubuntu-24.04, python: "3.14"}
    runs-on: ${{ matrix.image }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - run: python -m pip install --requirement requirements.txt --editable .
      - run: python -m pytest -m "not site"
      - run: python -m pytest --nbval --nbval-current-env exercises/corrections

  deploy:
    if: github.event_name != 'pull_request' && github.ref == 'refs/heads/main'
    needs: build
    runs-on: ubuntu-24.04
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # Colab only opens notebooks held on GitHub. This keeps those of the tested site on a generated
  # branch, which each run replaces. The build writes them once _config.yml has `repository.url`.
  colab:
    if: github.event_name != 'pull_request' && github.ref == 'refs/heads/main'
    needs: build
    runs-on: ubuntu-24.04
    concurrency: colab
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          name: github-pages
      - run: mkdir -p _build/html && tar -xf artifact.tar -C _build/html
      - name: Push the branch
        run: |
          test -d _build/html/colab || exit 0
          git read-tree --empty
          git --work-tree _build/html/colab add --all
          commit=$(git -c user.name=github-actions -c user.email=github-actions@github.com \
            commit-tree "$(git write-tree)" -m "Publish the Colab notebooks")
          git push --force origin "$commit:refs/heads/colab"
