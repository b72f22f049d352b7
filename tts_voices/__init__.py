"""Voice presets, one TOML file each."""
