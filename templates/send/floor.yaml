# Control messages of the media plane: the first line is the message, and each other line a field.
# The simulator gives indicator, priority, sequence, talker, granted-ssrc, duration, granted-party (user B),
# may-request (0 in a broadcast call, or else 1) and, from Release 15, talker-location (0: not provided); the case gives the other values.
id: send-floor-granted
title: Floor Granted (TS 24.380 8.2.5)
headers: |
  MCPT: Floor Granted
  ack-required: ${ack?}
  Duration: ${duration}
  SSRC: ${granted-ssrc?}
  Floor-Priority: ${priority}
  Floor-Indicator: ${indicator}
---
id: send-floor-taken
title: Floor Taken (TS 24.380 8.2.9)
headers: |
  MCPT: Floor Taken
  ack-required: ${ack?}
  Granted-Party: ${granted-party}
  Permission-To-Request: ${may-request?}
  Sequence-Number: ${sequence}
  Floor-Indicator: ${indicator}
  SSRC: ${talker}
  Location: ${talker-location?}
---
id: send-floor-deny
title: Floor Deny (TS 24.380 8.2.6)
headers: |
  MCPT: Floor Deny
  ack-required: ${ack?}
  Reject-Cause: ${cause}
  Floor-Indicator: ${indicator}
---
id: send-floor-idle
title: Floor Idle (TS 24.380 8.2.8)
headers: |
  MCPT: Floor Idle
  ack-required: ${ack?}
  Sequence-Number: ${sequence}
  Floor-Indicator: ${indicator}
---
id: send-floor-revoke
title: Floor Revoke (TS 24.380 8.2.10)
headers: |
  MCPT: Floor Revoke
  Reject-Cause: ${cause}
  Floor-Indicator: ${indicator}
---
id: send-floor-queue-position-info
title: Floor Queue Position Info (TS 24.380 8.2.12)
headers: |
  MCPT: Floor Queue Position Info
  ack-required: ${ack?}
  Queue-Info: ${position} ${priority}
  Floor-Indicator: ${indicator}
---
id: send-floor-ack
title: Floor Ack, from the controlling function (TS 24.380 8.2.13)
headers: |
  MCPT: Floor Ack
  Source: 2
  Message-Type: ${acknowledged}
---
id: send-connect
title: Connect, on a pre-established session (TS 24.380 8.3.4)
headers: |
  MCPC: Connect
  ack-required: true
  Session-Identity: ${session-type} ${session}
  Group-Identity: ${group?}
  Media-Streams: ${streams?}
  Answer-State: ${answer-state?}
  Inviting-User: ${caller?}
  PCK-I-Message: ${pck?}
---
id: send-disconnect
title: Disconnect, on a pre-established session (TS 24.380 8.3.5)
headers: |
  MCPC: Disconnect
  ack-required: true
  Session-Identity: ${session-type} ${session}
---
id: send-map-group-to-bearer
title: Map Group To Bearer (TS 24.380 8.4.4)
headers: |
  MCMC: Map Group To Bearer
  Group-ID: ${px_MCPTT_Group_A_ID}
  TMGI: ${tmgi}
  Subchannel: ${subchannel}
---
id: send-unmap-group-to-bearer
title: Unmap Group To Bearer (TS 24.380 8.4.5)
headers: |
  MCMC: Unmap Group To Bearer
  Group-ID: ${px_MCPTT_Group_A_ID}
