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

# The pages open from a folder too. The search is the site's own, in theme/assets/search/.
use_directory_urls: false
plugins: []

markdown_extensions:
  - attr_list

exclude_docs: |
  *.map
  sitemap.xml
  assets/images/
  assets/javascripts/lunr/
  assets/javascripts/workers/

extra_css:
  - assets/site.css

extra_javascript:
  - assets/site.js
