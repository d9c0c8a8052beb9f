package settings

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// No error made here or in parse.go holds the value: the loader adds it unless
// the item is secret.

func bind[T any](field func(*PIXIT) *T, parse func(string) (T, error), format func(T) string) binding {
	return binding{
		set: func(p *PIXIT, text string) error {
			value, err := parse(text)
			if err == nil {
				*field(p) = value
			}
			return err
		},
		get: func(p *PIXIT) string { return format(*field(p)) },
	}
}

func text(field func(*PIXIT) *string, parse func(string) (string, error)) binding {
	return bind(field, parse, func(s string) string { return s })
}

func oneOf[T ~string](field func(*PIXIT) *T, values ...T) binding {
	var choices []string
	for _, value := range values {
		choices = append(choices, string(value))
	}
	b := bind(field, func(s string) (T, error) {
		for _, value := range values {
			if strings.EqualFold(s, string(value)) {
				return value, nil
			}
		}
		return "", fmt.Errorf("want one of %s", strings.Join(choices, ", "))
	}, func(value T) string { return string(value) })
	b.choices = choices
	return b
}

func boolean(field func(*PIXIT) *bool) binding {
	b := bind(field, func(s string) (bool, error) {
		switch strings.ToLower(s) {
		case "true", "yes", "y", "on", "1":
			return true, nil
		case "false", "no", "n", "off", "0":
			return false, nil
		}
		return false, errors.New("want true or false")
	}, strconv.FormatBool)
	b.choices = []string{"true", "false"}
	return b
}

func number[T int | uint16 | uint32](field func(*PIXIT) *T, least, most T) binding {
	return bind(field, func(s string) (T, error) {
		n, err := strconv.ParseInt(s, 10, 64)
		if err != nil || n < int64(least) || n > int64(most) {
			return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
		}
		return T(n), nil
	}, func(n T) string { return strconv.FormatInt(int64(n), 10) })
}

func duration(field func(*PIXIT) *time.Duration) binding {
	return bind(field, parseDuration, time.Duration.String)
}

// hexBytes is for secrets, so it has no getter. It takes the digits as USIM
// data sheets print them: after 0x, or in groups.
func hexBytes(size int, store func(*PIXIT, []byte)) binding {
	return binding{set: func(p *PIXIT, s string) error {
		digits := strings.NewReplacer(" ", "", ":", "", "-", "").Replace(strings.TrimPrefix(strings.ToLower(s), "0x"))
		if strings.Trim(digits, "0123456789abcdef") != "" {
			return fmt.Errorf("want %d hex digits, but it has another character", 2*size)
		}
		b, err := hex.DecodeString(digits)
		if err != nil || len(b) != size {
			return fmt.Errorf("want %d hex digits, but it has %d", 2*size, len(digits))
		}
		store(p, b)
		return nil
	}}
}

func list(field func(*PIXIT) *[]string) binding {
	return binding{
		setList: func(p *PIXIT, values []string) { *field(p) = values },
		get: func(p *PIXIT) string {
			var quoted []string
			for _, value := range *field(p) {
				quoted = append(quoted, strconv.Quote(value))
			}
			return "[" + strings.Join(quoted, ", ") + "]"
		},
	}
}
