// Package geo says where a device is: a point on the earth, coded as in
// TS 23.032, or a cell.
package geo

import (
	"fmt"
	"math"
)

// Point is a position in degrees. North and east are positive.
type Point struct {
	Latitude  float64 `json:"latitude"`
	Longitude float64 `json:"longitude"`
}

const (
	// signBit is the first of a coordinate's 24 bits.
	signBit     = 1 << 23
	earthRadius = 6371000 // the mean, in metres
	radian      = 180 / math.Pi
)

// Encode returns the three octets of each coordinate as a number
// (TS 23.032 6.1). Latitude is a sign and a magnitude, and longitude is in
// two's complement.
func (p Point) Encode() (latitude, longitude uint32) {
	latitude = min(uint32(math.Abs(p.Latitude)*signBit/90), signBit-1)
	if p.Latitude < 0 {
		latitude |= signBit
	}
	return latitude, uint32(int32(math.Floor(p.Longitude*signBit/180))) % (2 * signBit)
}

// Decode returns the middle of the range that two codes stand for.
func Decode(latitude, longitude uint32) Point {
	p := Point{(float64(latitude%signBit) + 0.5) * 90 / signBit, (float64(longitude) + 0.5) * 180 / signBit}
	if latitude&signBit != 0 {
		p.Latitude = -p.Latitude
	}
	if longitude&signBit != 0 {
		p.Longitude -= 360
	}
	return p
}

// Distance returns the metres to another point, along a sphere.
func (p Point) Distance(to Point) float64 {
	haversine := func(degrees float64) float64 { return (1 - math.Cos(degrees/radian)) / 2 }
	h := haversine(to.Latitude-p.Latitude) + math.Cos(p.Latitude/radian)*math.Cos(to.Latitude/radian)*haversine(to.Longitude-p.Longitude)
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// String gives the point to about ten metres, as in "33.8688 S, 70.6693 W".
func (p Point) String() string {
	side := func(degrees float64, positive, negative string) string {
		if degrees < 0 {
			return fmt.Sprintf("%.4f %s", -degrees, negative)
		}
		return fmt.Sprintf("%.4f %s", degrees, positive)
	}
	return side(p.Latitude, "N", "S") + ", " + side(p.Longitude, "E", "W")
}
