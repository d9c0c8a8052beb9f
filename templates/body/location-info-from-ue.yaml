# The schema's own rules, such as ReportType and CurrentLocation being there, are checked for every message.
id: 5.5.3.4.1-1
title: Location-info in an emergency alert from the UE
within: body/location-info
values:
  emergency-location-content: what an emergency report was configured to hold
conditions:
  owes-cell: {all: [{of: emergency-location-content, has: ServingEcgi, default: none}, {of: pc_MCPTT_LocationCell, is: true}]}
  owes-coordinates: {all: [{of: emergency-location-content, has: GeographicalCoordinate, default: none}, {of: pc_MCPTT_LocationCoordinates, is: true}]}
rows:
  - {at: Report, present: true, expect: a Report with the UE's location, basis: core, ref: TS 24.379 6.2.9.1}
  - {at: Report/@ReportType, is: Emergency, why: the report goes with an emergency alert, basis: unconfirmed, ref: TS 24.379 6.2.9.1}
  - {at: Report/CurrentLocation/CurrentServingEcgi, present: true, if: owes-cell, why: the configuration asks for ServingEcgi in an emergency, basis: core, ref: TS 24.379 6.2.9.1}
  - {at: Report/CurrentLocation/CurrentCoordinate, present: true, if: owes-coordinates, why: the configuration asks for GeographicalCoordinate in an emergency, basis: core, ref: TS 24.379 6.2.9.1}
