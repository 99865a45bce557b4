package hessmodel

import (
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/hessmodel/profile"
)

const (
	hoursPerDay = 24
	daysPerYear = 365
)

// rates returns a period's prices: the day's own series where it has one, else the tariff's mean over the period.
func (c *Case) rates(day *profile.Day, t int) model.Rates {
	hours := hoursPerDay / float64(day.Periods())
	price := func(series []float64, tariff Tariff) float64 {
		if series != nil {
			return series[t]
		}
		return tariff.mean(c.Prices.Bands, float64(t)*hours, float64(t+1)*hours)
	}
	own, tariffs := &day.Prices, &c.Prices
	return model.Rates{
		Grid:                 price(own.Grid, tariffs.Grid),
		StationSells:         price(own.StationSells, tariffs.StationSells),
		StationBuys:          price(own.StationBuys, tariffs.StationBuys),
		ElectrolyserBuys:     price(own.ElectrolyserBuys, tariffs.ElectrolyserBuys),
		ServiceFee:           price(own.ServiceFee, tariffs.ServiceFee),
		HydrogenToMicrogrids: price(own.HydrogenToMicrogrids, tariffs.HydrogenToMicrogrids),
		HydrogenToMarket:     price(own.HydrogenToMarket, tariffs.HydrogenToMarket),
		HydrogenFromMarket:   price(own.HydrogenFromMarket, tariffs.HydrogenFromMarket),
	}
}

// mean is the time-weighted price between two times of day.
func (t Tariff) mean(bands []Band, from, to float64) float64 {
	if t.ByBand == nil {
		return t.Flat
	}
	overlap := func(start, end float64) float64 { return max(0, min(end, to)-max(start, from)) }
	sum := 0.0
	for _, band := range bands {
		hours := 0.0
		for _, span := range band.Spans {
			if span.From < span.To {
				hours += overlap(span.From, span.To)
			} else {
				hours += overlap(span.From, hoursPerDay) + overlap(0, span.To)
			}
		}
		sum += t.ByBand[band.Name] * (hours / (to - from))
	}
	return sum
}
