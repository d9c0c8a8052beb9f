package refclient

import (
	"cmp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	omitLocation         faultName = "omit-location"
	alwaysLocation       faultName = "always-location"
	omitAlertInd         faultName = "omit-alert-ind"
	omitEmergencyInd     faultName = "omit-emergency-ind"
	omitImminentPerilInd faultName = "omit-imminent-peril-ind"
	omitResourcePriority faultName = "omit-resource-priority"
	ignoreCallPermission faultName = "ignore-call-permission"
)

// emergencyProcedure is what an emergency or an imminent peril adds to a call
// (TS 24.379 6.2.8.1).
func emergencyProcedure() procedure {
	return procedure{
		actions: []action{
			{name: uppertester.ClearEmergency, run: (*device).clearEmergency},
			{name: uppertester.ForbidPriorityCalls, run: func(d *device, _ uppertester.Params) error { d.urgentForbidden = true; return nil }},
			{name: uppertester.AllowPriorityCalls, run: func(d *device, _ uppertester.Params) error { d.urgentForbidden = false; return nil }},
		},
		faults: map[faultName]string{
			omitLocation:         "an INVITE whose alert-ind is true has no location (TS 24.379 6.2.8.1.1)",
			alwaysLocation:       "every priority INVITE has a location, with or without an alert (TS 36.579-1 Table 5.5.2.5.1-1)",
			omitAlertInd:         "an emergency INVITE has no alert-ind, and so raises no alert (TS 24.379 6.2.8.1.1)",
			omitEmergencyInd:     "an emergency INVITE has no emergency-ind (TS 24.379 6.2.8.1.1)",
			omitImminentPerilInd: "an imminent peril INVITE has no imminentperil-ind (TS 24.379 6.2.8.1.9)",
			ignoreCallPermission: "a user without the right makes emergency and imminent peril calls (TS 24.379 6.2.8.1.8)",
			omitResourcePriority: "a priority INVITE has no Resource-Priority (TS 24.379 6.2.8.1.2, 6.2.8.1.12)",
		},
	}
}

// alertState is MEA (TS 24.379 annex G).
type alertState int

const (
	noAlert             alertState = iota // MEA 1
	alertConfirmPending                   // MEA 2
	alertInitiated                        // MEA 3
	alertCancelPending                    // MEA 4
)

// groupState is MEG (TS 24.379 annex G).
type groupState int

const (
	noEmergency             groupState = iota // MEG 1
	emergencyInProgress                       // MEG 2
	emergencyConfirmPending                   // MEG 4
)

// emergency outlives the call that set it.
type emergency struct {
	set        bool // the MCPTT emergency state: the user is in an emergency
	alert      alertState
	alertGroup string
	groups     map[string]groupState
}

// urgency is what one request says about priority.
type urgency struct {
	priority callkind.Priority
	alertInd *bool             // nil to leave alert-ind out
	cancels  callkind.Priority // the one that the request ends, if any
}

func (u urgency) raisesAlert() bool { return u.alertInd != nil && *u.alertInd }

// refusesCall tells a user who may not make that call so (6.2.8.1.8).
func (d *device) refusesCall(params uppertester.Params) bool {
	urgent := params.Type != callkind.Private && cmp.Or(params.Priority, callkind.Normal) != callkind.Normal
	refused := urgent && d.urgentForbidden && !d.has(ignoreCallPermission)
	d.shown[uppertester.CallNotAuthorised] = refused
	return refused
}

// requestUrgency decides what a call asks for, and enters the pending states.
func (d *device) requestUrgency(c *call, params uppertester.Params) urgency {
	e := &d.emergency
	group := c.kind != callkind.Private
	u := urgency{priority: cmp.Or(params.Priority, callkind.Normal)}
	// A user in an emergency makes only emergency group calls (10.1.1.2.1.1).
	if group && e.set && c.dialog == nil {
		u.priority = callkind.Emergency
	}
	if u.priority != callkind.Emergency {
		return u
	}
	e.set = true
	if group && e.groups[c.target] == noEmergency {
		e.setGroup(c.target, emergencyConfirmPending)
	}
	if e.alert == noAlert && !d.has(omitAlertInd) {
		u.alertInd = new(wantsAlert(params) && d.mayAlert())
	}
	if u.raisesAlert() {
		e.alert = alertConfirmPending
		if group {
			e.alertGroup = c.target
		}
	}
	return u
}

// settleUrgency leaves the pending states (6.2.8.1.4, 6.2.8.1.5).
func (d *device) settleUrgency(c *call, granted bool) {
	e := &d.emergency
	if c.urgency.raisesAlert() {
		e.settleAlert(granted)
	}
	if granted && c.urgency.cancels == callkind.Emergency { // 6.2.8.1.3
		e.set = e.alert != noAlert
		d.groupFollows(c)
	}
	if e.groups[c.target] != emergencyConfirmPending {
		return
	}
	if granted {
		e.setGroup(c.target, emergencyInProgress)
	} else {
		e.setGroup(c.target, noEmergency)
	}
}

// groupFollows gives a group the emergency state that its call now has.
func (d *device) groupFollows(c *call) {
	switch {
	case c.kind == callkind.Private:
	case c.urgency.priority == callkind.Emergency:
		d.emergency.setGroup(c.target, emergencyInProgress)
	default:
		d.emergency.setGroup(c.target, noEmergency)
	}
}

func (e *emergency) settleAlert(granted bool) {
	switch {
	case e.alert != alertConfirmPending:
	case granted:
		e.alert = alertInitiated
	default:
		e.alert = noAlert
	}
}

func (e *emergency) setGroup(group string, state groupState) {
	if e.groups == nil {
		e.groups = map[string]groupState{}
	}
	e.groups[group] = state
}

// clearEmergency is local: it sends nothing.
func (d *device) clearEmergency(uppertester.Params) error {
	d.emergency = emergency{}
	return nil
}

func (d *device) indicators(u urgency) info {
	var params info
	if u.priority == callkind.Emergency && !d.has(omitEmergencyInd) {
		params = append(params, wrappedBool("emergency-ind", true))
	}
	if u.cancels == callkind.Emergency && !d.has(omitCancelInd) {
		params = append(params, wrappedBool("emergency-ind", false))
	}
	if u.alertInd != nil {
		params = append(params, wrappedBool("alert-ind", *u.alertInd))
	}
	if u.priority == callkind.ImminentPeril && !d.has(omitImminentPerilInd) {
		params = append(params, wrappedBool("imminentperil-ind", true))
	}
	if u.cancels == callkind.ImminentPeril && !d.has(omitCancelInd) {
		params = append(params, wrappedBool("imminentperil-ind", false))
	}
	return params
}

func (d *device) addResourcePriority(m *message, u urgency) {
	switch {
	case d.has(omitResourcePriority):
	case u.priority == callkind.Emergency:
		m.add("Resource-Priority", d.pixit.Priority.Emergency)
	case u.priority == callkind.ImminentPeril:
		m.add("Resource-Priority", d.pixit.Priority.ImminentPeril)
	case u.cancels != "" && !d.has(omitNormalPriority):
		m.add("Resource-Priority", d.pixit.Priority.Normal)
	}
}

// locationParts returns the report, if any, that an INVITE or a re-INVITE takes.
func (d *device) locationParts(u urgency) []part {
	if d.needsLocation(u) {
		return []part{d.emergencyLocation()}
	}
	return d.ridingReport()
}

// needsLocation is the location rule: a report goes with an alert, not with a
// kind of call (6.2.8.1.1 step 2).
func (d *device) needsLocation(u urgency) bool {
	if u.raisesAlert() {
		return !d.has(omitLocation)
	}
	return u.priority != callkind.Normal && d.has(alwaysLocation)
}
