id: floor-names
title: The names of the media plane
values:
  floor-kind: the kind of call that the Floor Indicator should give
  floor-queueing: whether queueing was negotiated
  acknowledged-subtype: the subtype of the message that asked for an acknowledgement
fields:
  /: MCPT MCPC MCMC RTP
  MCPT MCPC MCMC: subtype ack-required sender
  MCPT: >
    Floor-Priority Duration Reject-Cause Queue-Info Granted-Party Permission-To-Request User-ID Queue-Size
    Sequence-Number Queued-User-ID Source Track-Info Message-Type Floor-Indicator SSRC Granted-Users SSRCs
    Functional-Alias Functional-Aliases Location Locations Queued-Requests-Purpose Queued-Users Response-State Media-Flow
  MCPT/Floor-Indicator: normal broadcast system emergency imminent-peril queueing dual-floor temporary-group multi-talker
  MCPC: >
    Media-Streams Session-Identity Warning-Text Group-Identity Answer-State Inviting-User Reason-Code Reason-Cause
    Invited-User PCK-I-Message
  MCMC: Subchannel TMGI Group-ID Monitoring-State
  RTP: payload-type ssrc
---
id: floor-indicator-from-ue
title: The Floor Indicator of a Floor Request or a Floor Release
conditions:
  normal: {of: floor-kind, is: normal}
  broadcast: {of: floor-kind, is: broadcast}
  emergency: {of: floor-kind, is: emergency}
  imminent-peril: {of: floor-kind, is: imminent-peril}
  queueing: {all: [{of: pc_MCPTT_FloorRequestQueueing, is: true}, {of: floor-queueing, is: true}]}
rows:
  - {at: MCPT/Floor-Indicator, present: true, if: queueing, why: the client supports queueing, basis: table, ref: TS 36.579-1 5.5.6}
  - {at: MCPT/Floor-Indicator, present: true, basis: unconfirmed, ref: TS 36.579-1 5.5.6}
  - {at: MCPT/Floor-Indicator/queueing, is: true, if: queueing, why: the client supports queueing, basis: table, ref: TS 36.579-1 5.5.6}
  - {at: MCPT/Floor-Indicator/emergency, is: false, if: normal, why: this is a normal call, basis: core, ref: TS 24.380 8.2.3.15}
  - {at: MCPT/Floor-Indicator/imminent-peril, is: false, if: normal, why: this is a normal call, basis: core, ref: TS 24.380 8.2.3.15}
  - {at: MCPT/Floor-Indicator/normal, is: true, if: normal, why: this is a normal call, basis: table, ref: TS 36.579-1 5.5.6}
---
id: 5.5.6.2-1
title: Floor Request from the UE
picks: {at: MCPT, is: Floor Request}
rows:
  - {at: MCPT, is: Floor Request, basis: core, ref: TS 24.380 8.2.4}
  - {at: MCPT/User-ID, present: false, why: it is for off-network use, basis: unconfirmed, ref: TS 24.380 8.2.4}
  - {include: floor-indicator-from-ue}
  - {at: MCPT/Floor-Indicator/emergency, is: true, if: emergency, why: this is an emergency call, basis: core, ref: TS 24.380 8.2.3.15}
  - {at: MCPT/Floor-Indicator/imminent-peril, is: true, if: imminent-peril, why: this is an imminent peril call, basis: core, ref: TS 24.380 8.2.3.15}
  - {at: MCPT/Floor-Indicator/broadcast, is: true, if: broadcast, why: this is a broadcast call, basis: core, ref: TS 24.380 8.2.3.15}
---
id: 5.5.6.5-1
title: Floor Release from the UE
picks: {at: MCPT, is: Floor Release}
rows:
  - {at: MCPT, is: Floor Release, basis: core, ref: TS 24.380 8.2.7}
  - {at: MCPT/User-ID, present: false, why: it is for off-network use, basis: unconfirmed, ref: TS 24.380 8.2.7}
  - {include: floor-indicator-from-ue}
  # No text that was read makes a Floor Release repeat the kind of call.
  - {at: MCPT/Floor-Indicator/emergency, is: true, if: emergency, why: this is an emergency call, basis: unconfirmed, ref: TS 24.380 8.2.3.15}
  - {at: MCPT/Floor-Indicator/imminent-peril, is: true, if: imminent-peril, why: this is an imminent peril call, basis: unconfirmed, ref: TS 24.380 8.2.3.15}
  - {at: MCPT/Floor-Indicator/broadcast, is: true, if: broadcast, why: this is a broadcast call, basis: unconfirmed, ref: TS 24.380 8.2.3.15}
---
id: floor-queue-position-request-from-ue
title: Floor Queue Position Request from the UE
picks: {at: MCPT, is: Floor Queue Position Request}
rows:
  - {at: MCPT, is: Floor Queue Position Request, basis: core, ref: TS 24.380 8.2.11}
  - {at: MCPT/User-ID, present: false, why: it is for off-network use, basis: unconfirmed, ref: TS 24.380 8.2.11}
---
# Implementations differ on whether Message-Type keeps the acknowledgement bit, so a case accepts both.
id: floor-ack-from-ue
title: Floor Ack from the UE
picks: {at: MCPT, is: Floor Ack}
rows:
  - {at: MCPT, is: Floor Ack, basis: core, ref: TS 24.380 8.2.13}
  - {at: MCPT/Source, is: 0, expect: "0, the floor participant", basis: core, ref: TS 24.380 8.2.3.12}
  - {at: MCPT/Message-Type, is: "${acknowledged-subtype}", basis: core, ref: TS 24.380 8.2.3.14}
---
id: acknowledge-from-ue
title: Acknowledge from the UE, on a pre-established session
picks: {all: [{at: MCPC, is: Acknowledge}, {of: disconnected, is: false, default: false}]}
values:
  disconnected: whether the message can only answer a Disconnect
rows:
  - {at: MCPC, is: Acknowledge, basis: core, ref: TS 24.380 8.3.6}
  - {at: MCPC/Reason-Code, present: true, basis: core, ref: TS 24.380 8.3.6}
  - {at: MCPC/Reason-Code, range: 0..5, optional: true, basis: unconfirmed, ref: TS 24.380 8.3.3.8}
---
id: implicit-floor-request
title: An SDP offer that asks for the floor
rows:
  - {at: body/sdp/application/fmtp/mc_implicit_request, present: true, why: the user asked for the floor with the call, basis: core, ref: TS 24.380 14.2.5}
---
id: no-implicit-floor-request
title: An SDP offer that does not ask for the floor
rows:
  - {at: body/sdp/application/fmtp/mc_implicit_request, present: false, why: the user did not ask for the floor, basis: core, ref: TS 24.380 14.2.5}
