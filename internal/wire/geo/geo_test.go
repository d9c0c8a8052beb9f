package geo

import (
	"math"
	"slices"
	"testing"
)

func TestWorkedCoordinates(t *testing.T) {
	for _, c := range []struct {
		point               Point
		latitude, longitude uint32
	}{
		{Point{0, 0}, 0, 0},
		{Point{48.8566, 2.3522}, 4553765, 109620},
		{Point{-33.8688, -70.6693}, 11545408, 13483787},
		{Point{45, 90}, 0x400000, 0x400000},
		{Point{-45, -90}, 0xc00000, 0xc00000},
		{Point{-22.5, -45}, 0xa00000, 0xe00000}, // a sign bit in one, two's complement in the other
		{Point{90, -180}, 0x7fffff, 0x800000},
		{Point{-90, 180}, 0xffffff, 0x800000},
		{Point{-0.000001, -0.000001}, 0x800000, 0xffffff},
	} {
		if latitude, longitude := c.point.Encode(); latitude != c.latitude || longitude != c.longitude {
			t.Errorf("%v is coded as %d, %d; want %d, %d", c.point, latitude, longitude, c.latitude, c.longitude)
		}
		if back := Decode(c.latitude, c.longitude); back.Distance(c.point) > 1.5 {
			t.Errorf("%d, %d is read as %v, want %v", c.latitude, c.longitude, back, c.point)
		}
	}
}

func TestDistance(t *testing.T) {
	const degree = 111195 // metres of a great circle
	for _, c := range []struct {
		from, to Point
		metres   float64
	}{
		{Point{10, 20}, Point{11, 20}, degree},
		{Point{0, 179.5}, Point{0, -179.5}, degree},
		{Point{60, 0}, Point{60, 0.01}, degree / 200.0},
		{Point{30, 0}, Point{-30, 180}, 20015087},
	} {
		if got := c.from.Distance(c.to); math.Abs(got-c.metres) > 1 {
			t.Errorf("%v to %v is %.1f m, want %.1f", c.from, c.to, got, c.metres)
		}
	}
}

func TestCell(t *testing.T) {
	for text, want := range map[string][]string{
		"001-01-5":          {"0010100000000000000000000000000101", "0010010000000000000000000000000101"},
		"310-410-268435455": {"3104101111111111111111111111111111"},
		"001-01-268435456":  nil,
		"001-1-1":           nil,
		"00101-1":           nil,
	} {
		cell, err := ParseCell(text)
		if (err != nil) != (want == nil) || err == nil && (!slices.Equal(cell.ECGIs(), want) || cell.String() != text) {
			t.Errorf("%s gives %v, %v, %v; want %v", text, cell, cell.ECGIs(), err, want)
		}
	}
}
