im_ok: &answer
  fields:
    config_entry_id: &person
      required: true
      selector:
        config_entry:
          integration: hbp
    alert_id:
      example: fall-1790000000
      selector:
        text:
need_help: *answer
acknowledge: *answer
false_alarm: *answer
test_alert:
  fields:
    config_entry_id: *person
teach_room: &room
  fields:
    config_entry_id: *person
    area:
      selector:
        area:
forget_rooms: *room
