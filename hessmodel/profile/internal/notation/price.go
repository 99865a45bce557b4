package notation

import (
	"strings"

	"golang.org/x/text/currency"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// Price is the unit of a price, as in ct/kWh.
type Price struct {
	Per      Unit    // its Name is "" if the text gives only the money
	Money    string  // as written; "" if the text gives only what the price is per
	Factor   float64 // whole units of the currency in one of Money; 0 if Money is unknown or ambiguous
	Currency string  // its ISO code, if the text settles that
}

var (
	// hundredths may stand anywhere in a header. Short ones count only beside the unit, or alone in brackets.
	hundredths = wordSet(`cent cents eurocent eurocents ct cts ctm centime centimes centavo centavos céntimo céntimos centimo centimos
		cêntimo cêntimos centesimi pence penny gbx öre øre snt sentti senttiä senti centai centi rappen grosz grosze groszy haléř haléřů
		fillér bani stotinki kopeck kopecks kopek kopeks коп kuruş kurus paisa paise satang halala halalas halalah agorot kobo pesewa pesewas
		aurar usc usct euc eurct eurc zac auc nzc ¢ ￠ 分 銭`)
	shortHundredths = wordSet("c p ore gr hal sen krş ag")
	fractions       = map[string]float64{"mill": 1e-3, "mills": 1e-3, "baisa": 1e-3, "millimes": 1e-3, "厘": 1e-3, "角": 0.1, "万元": 1e4, "千円": 1e3, "千元": 1e3}
	// Rp is the Swiss Rappen or the Indonesian rupiah. A fils is a hundredth of a dirham, or a thousandth of a dinar.
	ambiguousMoney = wordSet("rp fils")
	wholeMoney     = wordSet(`euro euros dollar dollars pound pounds sterling franc francs franken fr sfr kr krone kroner kronor krona dkr nkr skr
		zł zl złoty zloty kč kc ft forint lei leu lev лв tl lira r rs rupee rupees rupiah rm ringgit rand baht peso pesos real reais yuan rmb yen won
		nis shekel dirham dh riyal sr naira ksh us nz au ca nt hk s a 元 円 원 руб р грн тг dong đồng currency local`)
	// priceWords name the price, and not its money, before "per kWh".
	priceWords = wordSet("price prices cost costs rate tariff preis prix precio prezzo prijs pris hinta cena value unit net gross in per money " +
		"pro par por je ht ttc netto brutto vat incl excl")
	signs = map[string]string{"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "gbx": "GBP", "pence": "GBP", "円": "JPY", "원": "KRW", "zł": "PLN"}

	moneyWord  = textfile.LazyRegexp(`[万千]?[元円]|[分銭角厘원]|\p{Sc}|[\p{Latin}\p{Cyrillic}]+`)
	fractional = textfile.LazyRegexp(`(?:1/100|0[.,]01) ?[\pL\p{Sc}]*[ ./]*$`)
	kilo       = textfile.LazyRegexp(`(?:^|[^\pL])(?:[kmt] ?_?(?:\p{Sc}|eur|usd|sek|nok|dkk|chf|gbp|kr)|(?:thousand|million|1[,. ]?000) ?\pL*\p{Sc}?)[ ./]*(?:per)? ?$`)
)

// CurrencyCode returns the ISO code of a currency as a case names it, or "" if that is open, as for "$" or "kr".
func CurrencyCode(name string) string {
	switch name = textfile.Fold(name); name {
	case "rmb", "cnh", "yuan", "renminbi", "元", "人民币":
		return "CNY"
	case "us$":
		return "USD"
	}
	if code, err := currency.ParseISO(name); err == nil {
		return code.String()
	}
	return signs[name]
}

// FindPrice returns the unit that a header gives a price.
func FindPrice(header string) (p Price, found bool) {
	text := strings.ReplaceAll(normalise(pence().ReplaceAllString(header, "gbx")), "/度", "/kwh")
	m, weight := best(text)
	for _, other := range mentions(text) { // after a slash even a weak symbol is a unit
		if weight <= 1 && strings.HasSuffix(strings.TrimSpace(text[:other.from]), "/") {
			m, weight = other, 2
		}
	}
	before := text
	if weight > 1 {
		p.Per, before = m.Unit, text[:m.from]
	}
	p.Factor = 1
	open := strings.LastIndexAny(before, "([)]")
	if weight > 1 {
		p.readMoney(before[open+1:], m.bracketed || open < 0 && !strings.ContainsAny(strings.TrimSpace(before), " _"))
	}
	if remark := bracketed().FindStringSubmatch(text); p.Money == "" && remark != nil { // as in "Price (p) per kWh"
		p.readMoney(remark[1], false)
		if p.Factor == 0.01 && shortHundredths[p.Money] && !strings.Contains(header, remark[1]+remark[0][len(remark[0])-1:]) { // "Zone (C)"
			p.Money, p.Factor = "", 1
		}
	} else if p.Money == "" && weight <= 1 && len(text) > 2 { // "P" and "CT" are names
		p.readMoney(text, false)
		if shortHundredths[p.Money] || p.Money == "ct" && strings.Contains(header, "CT") {
			p.Money, p.Factor = "", 1
		}
	}
	for _, w := range moneyWord().FindAllString(text, -1) {
		if !hundredths[w] || p.Factor != 1 || len(w) <= len("cts") && w != "¢" && (weight > 1 || w == "分" || !strings.Contains(header, w)) {
			continue
		}
		if p.Factor = 0.01; p.Money != "" && weight > 1 { // as in "Cents (EUR/kWh)"
			p.Factor, w = 0, w+" or "+p.Money
		}
		p.Money = w
	}
	return p, p.Per.Name != "" || p.Money != ""
}

// readMoney takes the money from the last words of a text. If it is all that stands before the slash, a word that
// is not known is an unknown money.
func (p *Price) readMoney(text string, alone bool) {
	var words []string
	for _, w := range moneyWord().FindAllString(text, -1) {
		if !priceWords[w] {
			words = append(words, w)
		}
	}
	if fractional().MatchString(text) || kilo().MatchString(text) {
		p.Money, p.Factor = strings.Trim(text, " /"), 0
		return
	}
	for i := len(words) - 1; i >= max(len(words)-2, 0); i-- {
		w := words[i]
		code, err := currency.ParseISO(w)
		switch {
		case i < len(words)-1 && len(w) <= 2 && p.Money != "" && !strings.Contains(text, w+words[i+1]) && (!alone || len(words) > 2): // "Zone C $/MWh"
			if w == "ct" {
				p.Money, p.Factor = w+" "+p.Money, 0
			}
			continue
		case hundredths[w] || shortHundredths[w] && (w != "c" || !strings.Contains(text, "c$")) && (p.Per.Name != "" && (i == len(words)-1 || p.Money != "") || len(words) == 1):
			p.Money, p.Factor = w, 0.01
		case fractions[w] > 0:
			p.Money, p.Factor = w, fractions[w]
		case ambiguousMoney[w]:
			p.Money, p.Factor = w, 0
		case err == nil && (p.Per.Name != "" || len(words) == 1) && w != "all" && w != "top":
			p.Currency = code.String()
		case wholeMoney[w] || signs[w] != "" || strings.ContainsFunc(w, isCurrencySign):
		case p.Money == "" && alone && len(words) == 1 && strings.HasSuffix(strings.TrimSpace(text), "/") && len(w) <= 6 && !shortNames[w]:
			p.Money, p.Factor = w, 0
		default:
			continue
		}
		if p.Money == "" {
			p.Money = w
		}
		if signs[w] != "" {
			p.Currency = signs[w]
		}
	}
}

// shortNames are short words that head a price without being its money, as in "Spot/MWh".
var shortNames = wordSet("spot grid lmp fee buy sell import export charge tarif kosten")

// isPriceUnit tells whether a cell is the unit of a price and nothing else.
func isPriceUnit(text string) bool {
	if !strings.Contains(text, "/") && !strings.Contains(text, " per ") || len(strings.Fields(text)) > 3 {
		return false
	}
	p, _ := FindPrice(text)
	first := moneyWord().FindString(textfile.Fold(text))
	return p.Per.Name != "" && p.Money != "" && (first == p.Money || strings.EqualFold(first, p.Currency))
}
