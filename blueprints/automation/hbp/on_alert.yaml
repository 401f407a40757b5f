blueprint:
  name: Do something on an alert
  description: >-
    Runs your actions when an alert of the chosen kinds is raised, and others when it ends.
    They can use the variables `message`, `kind` and `level`.
  domain: automation
  input:
    alert:
      name: Alert
      description: The person's alert entity.
      selector:
        entity:
          filter: { integration: hbp, domain: event }
    kinds:
      name: Kinds of alert
      default: [fall, help, inactivity, night_exit]
      selector:
        select:
          multiple: true
          custom_value: true
          options:
            - { value: fall, label: Fall }
            - { value: help, label: Call for help }
            - { value: inactivity, label: Inactivity }
            - { value: night_exit, label: Went out at night }
            - { value: door_open, label: Door left open }
            - { value: appliance_left_on, label: Appliance left on }
            - { value: unusual_place, label: Unusual place }
            - { value: unusual_route, label: Unusual route }
            - { value: late_home, label: Not back yet }
            - { value: gait_change, label: Change in walking }
            - { value: missed_task, label: Missed task }
            - { value: routine_change, label: Routine change }
            - { value: no_data, label: No data }
            - { value: sensor_offline, label: Sensor offline }
            - { value: sensor_fault, label: Sensor fault }
            - { value: test, label: Test }
    when_raised:
      name: When it is raised
      default: []
      selector:
        action:
    when_ended:
      name: When it ends
      default: []
      selector:
        action:

mode: queued
triggers:
  - trigger: state
    entity_id: !input alert
    not_from: unavailable
    not_to: [unavailable, unknown]
variables:
  kinds: !input kinds
  step: "{{ trigger.to_state.attributes.event_type }}"
  kind: "{{ trigger.to_state.attributes.kind }}"
  level: "{{ trigger.to_state.attributes.level }}"
  message: "{{ trigger.to_state.attributes.message }}"
conditions: "{{ kind in kinds }}"
actions:
  - choose:
      - conditions: "{{ step == kind }}"
        sequence: !input when_raised
      - conditions: "{{ step == 'ended' }}"
        sequence: !input when_ended
