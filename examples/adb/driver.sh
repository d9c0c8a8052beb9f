#!/bin/sh
# An exec driver for an Android app, over adb.
#
#   ut_driver: exec
#   ut_command: [./driver.sh, SERIAL, com.example.ptt]
#
# It starts and stops the app itself. Every request but power_on goes, as JSON in the
# extra "request", to the app's exported receiver .UpperTester, which gives its
# reply to setResultData on one line: {"result": "ok"}. It replies to power_off
# when it has logged off and deregistered, and is then stopped.
set -eu
[ $# -eq 3 ] || { echo "usage: driver.sh SERIAL PACKAGE ACTION" >&2; exit 2; }
serial=$1 package=$2 action=$3

# adb joins its arguments into one line for the device's shell, so each is quoted
# for that shell. Older devices end their lines with CRLF.
on_device() {
	line=
	for word; do
		line="$line '$(printf '%s\n' "$word" | sed "s/'/'\\\\''/g")'"
	done
	output=$(adb -s "$serial" shell "$line" </dev/null) || broken "adb failed: $output"
	output=$(printf '%s\n' "$output" | tr -d '\r')
}

broken() {
	printf '%s\n' "$1" >&2
	exit 1
}

case $action in
power_on)
	on_device am start -S -W -n "$package/.MainActivity"
	case $output in *"Status: ok"*) ;; *) broken "$package did not start: $output" ;; esac
	;;
power_off)
	# force-stop leaves an app no time to deregister. One that has crashed gives no reply.
	on_device am broadcast -n "$package/.UpperTester" --es request "$(cat)"
	on_device am force-stop "$package"
	;;
*)
	on_device am broadcast -n "$package/.UpperTester" --es request "$(cat)"
	reply=$(printf '%s\n' "$output" | sed -n 's/^Broadcast completed: result=[-0-9]*, data="\(.*\)"$/\1/p')
	# An empty reply would mean ok.
	[ -n "$reply" ] || broken "$package/.UpperTester did not reply: $output"
	printf '%s\n' "$reply"
	;;
esac
