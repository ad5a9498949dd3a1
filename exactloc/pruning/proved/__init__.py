"""The rules that discard a box or settle a site. Every answer rests on these."""
