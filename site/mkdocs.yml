# What every edition and language shares. `toothtables build` adds the title, the pages, the navigation and the language.
site_name: toothtables

theme:
  name: material
  custom_dir: theme
  font: false
  favicon: assets/gear.svg
  icon:
    logo: material/cog
  features:
    - navigation.indexes
    - navigation.prune
    - navigation.tabs
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle:
        icon: material/weather-night
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle:
        icon: material/weather-sunny

plugins:
  - offline
  - search:
      # No stemmer and no stop words, so one setting serves every language. The separator keeps 1.12 and 31,5 whole.
      lang: en
      pipeline: []
      separator: '[\s\-:!=\[\]()"/;«»]+|[.,](?!\d)'

markdown_extensions:
  - attr_list

exclude_docs: |
  *.map
  sitemap.xml
  assets/images/
  assets/javascripts/lunr/

extra_css:
  - assets/site.css

extra_javascript:
  - assets/site.js

extra:
  polyfills:
    # Without "iframe-worker" in this name, Material would add a copy from another host.
    - assets/search-iframe-worker.js
