blueprint:
  name: Light the way in an emergency
  description: >-
    Turns on the lights in an emergency, and unlocks the door once a caregiver has acknowledged it,
    so that help can get in. A test or an alert that nobody has answered unlocks nothing.
  domain: automation
  input:
    alert:
      name: Alert
      description: The person's alert entity.
      selector:
        entity:
          filter: { integration: hbp, domain: event }
    lights:
      name: Lights
      default: {}
      selector:
        target:
          entity: { domain: light }
    locks:
      name: Locks
      default: {}
      selector:
        target:
          entity: { domain: lock }

mode: queued
triggers:
  - trigger: state
    entity_id: !input alert
    not_from: unavailable
    not_to: [unavailable, unknown]
variables:
  lights: !input lights
  locks: !input locks
  event_type: "{{ trigger.to_state.attributes.event_type }}"
  kind: "{{ trigger.to_state.attributes.kind }}"
  level: "{{ trigger.to_state.attributes.level }}"
conditions: "{{ level == 'urgent' and kind != 'test' and event_type != 'ended' }}"
actions:
  - if: "{{ lights | count > 0 }}"
    then:
      - action: light.turn_on
        target: !input lights
        continue_on_error: true
  - if: "{{ locks | count > 0 and event_type == 'acknowledged' }}"
    then:
      - action: lock.unlock
        target: !input locks
