play:
add_area:
