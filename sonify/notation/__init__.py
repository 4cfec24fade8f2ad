"""Written music from a score: mensural notes, a percussion staff, boxes and MusicXML."""
