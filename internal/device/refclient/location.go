package refclient

import (
	"cmp"
	"encoding/xml"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	refuseConfiguration   faultName = "refuse-location-configuration"
	keepOldTriggers       faultName = "keep-old-triggers"
	updateReplaces        faultName = "location-update-replaces"
	ignoreLocationRequest faultName = "ignore-location-request"
	delayRequestedReport  faultName = "delay-requested-report"
	ignoreCellChange      faultName = "ignore-cell-change"
	ignorePLMNChange      faultName = "ignore-plmn-change"
	ignorePeriod          faultName = "ignore-period"
	reportEveryStep       faultName = "report-every-step"
	ignoreInterval        faultName = "ignore-minimum-interval"
	keepFiredTriggers     faultName = "keep-fired-triggers"
	keepPeriodRunning     faultName = "keep-period-running"
	neverRide             faultName = "report-never-rides"
)

// locationProcedure decides when to report location (TS 24.379 13.3).
func locationProcedure() procedure {
	return join(placeProcedure(), reportProcedure(), mbmsProcedure(), procedure{
		handlers: []handler{{method: "MESSAGE", accepts: isLocationOrder, serve: (*device).takeLocationOrder}},
		faults: map[faultName]string{
			refuseConfiguration:   "a location configuration is answered with 415 (TS 24.379 13.3.2)",
			keepOldTriggers:       "a Full location configuration leaves the earlier triggers in force (TS 24.379 13.3.2)",
			updateReplaces:        "an Update location configuration removes the earlier triggers (TS 24.379 13.3.2)",
			ignoreLocationRequest: "a location request gets its 200 and no report (TS 24.379 13.3.3)",
			delayRequestedReport:  "a requested report waits for the minimum interval (TS 24.379 13.3.3)",
			ignoreCellChange:      "the cell change trigger never fires (TS 24.379 13.3.4.1)",
			ignorePLMNChange:      "the PLMN change trigger never fires (TS 24.379 13.3.4.1)",
			ignorePeriod:          "the periodic trigger never fires (TS 24.379 13.3.4.1)",
			reportEveryStep:       "the distance trigger fires on any move, however short (TS 24.379 13.3.4.1)",
			ignoreInterval:        "a triggered report does not wait for the minimum interval (TS 24.379 13.3.4.1)",
			keepFiredTriggers:     "a trigger that has been reported is listed in the next report too (TS 24.379 13.3.4.2)",
			keepPeriodRunning:     "a report does not restart the periodic trigger (TS 24.379 13.3.4.2)",
			neverRide:             "a report is sent by itself although another request is being sent (TS 24.379 13.3.4.2)",
		},
	})
}

// location is the state of location reporting.
type location struct {
	server            string // the configuration's P-Asserted-Identity
	normal, emergency *wantedLocation
	triggers          triggers

	fired, reported []string // TriggerIds: since the last report, and in it
	request         *string  // the RequestId that awaits its report
	origin          place    // where the triggers were last reset
	hold, period    *timer   // hold is nil once the minimum interval has passed
}

// locationOrder is a configuration or a request (TS 24.379 F.3).
type locationOrder struct {
	XMLName       xml.Name `xml:"urn:3gpp:ns:mcpttLocationInfo:1.0 location-info"`
	Configuration *struct {
		Scope     string          `xml:"ConfigScope,attr"`
		Normal    *wantedLocation `xml:"NonEmergencyLocationInformation"`
		Emergency *wantedLocation `xml:"EmergencyLocationInformation"`
		Triggers  triggers        `xml:"TriggeringCriteria"`
	}
	Request *struct {
		ID string `xml:"RequestId,attr"`
	}
}

// wantedLocation has what the device can tell. It sees no neighbouring cell.
type wantedLocation struct {
	Cell        *struct{} `xml:"ServingEcgi"`
	Coordinates *struct{} `xml:"GeographicalCoordinate"`
	Interval    uint32    `xml:"minimumIntervalLength"`
}

type triggers struct {
	Cell      *trigger `xml:"CellChange>AnyCellChange"`
	PLMN      *trigger `xml:"PlmnChange>AnyPlmnChange"`
	Period    *trigger `xml:"PeriodicReport"`
	Distance  *trigger `xml:"TravelledDistance"`
	GroupCall *trigger `xml:"McpttSignallingEvent>GroupCallNonEmergency"`
}

type trigger struct {
	ID     string `xml:"TriggerId,attr"`
	Amount int32  `xml:",chardata"` // seconds or metres
}

func (t triggers) over(old triggers) triggers {
	return triggers{
		cmp.Or(t.Cell, old.Cell), cmp.Or(t.PLMN, old.PLMN), cmp.Or(t.Period, old.Period),
		cmp.Or(t.Distance, old.Distance), cmp.Or(t.GroupCall, old.GroupCall),
	}
}

func (m *message) locationOrder() (order locationOrder, ok bool) {
	err := xml.Unmarshal(m.part(typeLocation), &order)
	return order, err == nil && (order.Configuration != nil || order.Request != nil)
}

func isLocationOrder(tx *serverTx) bool {
	_, ok := tx.request.locationOrder()
	return ok
}

func (d *device) takeLocationOrder(tx *serverTx) {
	order, _ := tx.request.locationOrder()
	l, config := &d.location, order.Configuration
	if config != nil && d.has(refuseConfiguration) {
		d.respond(tx, tx.response(415, "Unsupported Media Type", header{"Accept", acceptedTypes}))
		return
	}
	d.respond(tx, tx.response(200, "OK"))
	if config == nil {
		if !d.has(ignoreLocationRequest) {
			l.request = &order.Request.ID
			d.reportIfDue()
		}
		return
	}
	update := config.Scope == "Update"
	if !update {
		l.hold.stop()
		l.normal, l.emergency, l.hold = nil, nil, nil
	}
	if update && d.has(updateReplaces) || !update && !d.has(keepOldTriggers) {
		l.triggers, l.fired = triggers{}, nil
	}
	l.server = addressURI(first(tx.request.list("P-Asserted-Identity")))
	l.normal, l.emergency = cmp.Or(config.Normal, l.normal), cmp.Or(config.Emergency, l.emergency)
	l.triggers, l.origin = config.Triggers.over(l.triggers), d.here()
	d.startPeriod()
}

func (d *device) fire(t *trigger) {
	if l := &d.location; t != nil && !slices.Contains(l.fired, t.ID) {
		l.fired = append(l.fired, t.ID)
	}
}

func (d *device) fireOnMove(from place) {
	l, to := &d.location, d.here()
	if to.cell != from.cell && !d.has(ignoreCellChange) {
		d.fire(l.triggers.Cell)
	}
	if to.cell.PLMN() != from.cell.PLMN() && !d.has(ignorePLMNChange) {
		d.fire(l.triggers.PLMN)
	}
	if t := l.triggers.Distance; t != nil && (l.origin.position.Distance(*to.position) >= float64(t.Amount) || d.has(reportEveryStep)) {
		d.fire(t)
	}
}

// fireOnCall fires the trigger of a group call that is no emergency.
func (d *device) fireOnCall(params uppertester.Params) {
	if params.Type != callkind.Private && params.Priority != callkind.Emergency && !d.emergency.set {
		d.fire(d.location.triggers.GroupCall)
	}
}

func (d *device) startPeriod() {
	l := &d.location
	l.period.stop()
	if t := l.triggers.Period; t != nil && t.Amount > 0 && !d.has(ignorePeriod) {
		l.period = d.after(time.Duration(t.Amount)*time.Second, func() {
			d.fire(t)
			d.reportIfDue()
		})
	}
}

// reportDue holds at once for a request, and for a trigger when the minimum
// interval has passed (13.3.3, 13.3.4.1).
func (d *device) reportDue() bool {
	l := &d.location
	if l.request != nil {
		return l.hold == nil || !d.has(delayRequestedReport)
	}
	return len(l.fired) > 0 && (l.hold == nil || d.has(ignoreInterval))
}

func (d *device) reportIfDue() {
	if d.reportDue() && d.mayReport() {
		d.sendReport(d.takeReport(d.emergency.set))
	}
}

func (d *device) mayReport() bool { return d.registration.active && !d.power.stopping }

// ridingReport returns the report that is due, if any, for a request that is
// being sent for another reason (13.3.4.2).
func (d *device) ridingReport() []part {
	if !d.reportDue() || d.has(neverRide) {
		return nil
	}
	return []part{d.takeReport(d.emergency.set)}
}

// emergencyLocation is the report that goes with an alert (6.2.9.1).
func (d *device) emergencyLocation() part { return d.takeReport(true) }

// takeReport writes a report, restarts the minimum interval and resets all
// triggers (13.3.4.2).
func (d *device) takeReport(emergency bool) part {
	l := &d.location
	wanted := d.wanted(emergency)
	ids := l.fired
	if d.has(keepFiredTriggers) {
		ids = slices.Concat(l.reported, ids)
	}
	report := d.report(emergency, wanted, l.request, ids)
	l.reported, l.fired, l.request, l.origin = l.fired, nil, nil, d.here()
	if !d.has(keepPeriodRunning) {
		d.startPeriod()
	}
	l.hold.stop()
	l.hold = d.after(time.Duration(wanted.Interval)*time.Second, func() {
		l.hold = nil
		d.reportIfDue()
	})
	return report
}
