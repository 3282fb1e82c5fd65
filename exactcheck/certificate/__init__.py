"""The envelope that all certificates share: manifest, shards, signature and limits. It knows no mathematics."""
