namespace AdsPipeline.Model.Rasters;

/// <summary>A kind of quantity: the unit in which it is used, and the others in which rasters give it.</summary>
/// <param name="Unit">As messages spell it.</param>
/// <param name="Choices">Units to suggest.</param>
internal sealed record Measure(string Unit, string Choices, params (double Factor, string[] Spellings)[] Units)
{
    private const double Foot = 0.3048;
    private const double SurveyFoot = 1200.0 / 3937;
    private const double AcresPerHectare = 10_000 / 4046.8564224;

    public static Measure Metres { get; } = new(
        "m",
        "m, ft, us_ft, dm or cm",
        (1, ["m", "metre", "metres", "meter", "meters", "masl", "metresabovesealevel", "metersabovesealevel"]),
        (Foot, ["ft", "foot", "feet", "intft", "internationalfoot", "footinternational"]),
        (SurveyFoot, ["usft", "ftus", "footus", "usfoot", "usfeet", "ussurveyfoot", "ussurveyfeet", "surveyfoot", "surveyfeet"]),
        (1000, ["km", "kilometre", "kilometres", "kilometer", "kilometers"]),
        (0.1, ["dm", "decimetre", "decimetres", "decimeter", "decimeters"]),
        (0.01, ["cm", "centimetre", "centimetres", "centimeter", "centimeters"]),
        (0.001, ["mm", "millimetre", "millimetres", "millimeter", "millimeters"]),
        (0.0254, ["in", "inch", "inches"]));

    public static Measure Centimetres { get; } =
        new("cm", "cm, mm or in", [.. Metres.Units.Select(unit => (unit.Factor * 100, unit.Spellings))]);

    public static Measure Years { get; } = new("years", "years", (1, ["a", "y", "yr", "yrs", "year", "years"]));

    public static Measure Percent { get; } = new(
        "percent",
        "percent or fraction",
        (1, ["%", "percent", "percentage", "pct"]),
        (100, ["1", "fraction", "proportion", "share"]));

    public static Measure PerHectare { get; } = new(
        "stems a hectare",
        "stems/ha or stems/acre",
        (1, ["sph", "tph", .. Per(["", "1", "n", "stems", "trees"], "ha", "hectare")]),
        (AcresPerHectare, ["tpa", .. Per(["", "1", "n", "stems", "trees"], "ac", "acre")]));

    public static Measure BasalArea { get; } = new(
        "m²/ha",
        "m2/ha or ft2/acre",
        (1, Per(["m2", "sqm", "squaremetres", "squaremeters"], "ha", "hectare")),
        (Foot * Foot * AcresPerHectare, Per(["ft2", "sqft", "squarefeet"], "ac", "acre")));

    /// <summary>What to multiply a value in this unit by; null for a unit that is not known.</summary>
    public double? FactorFrom(string unit)
    {
        var plain = string.Concat(unit.ToLowerInvariant().Replace('²', '2').Where(letter => !" _-.^()".Contains(letter)));
        return Units.Where(known => known.Spellings.Contains(plain)).Select(known => (double?)known.Factor).FirstOrDefault();
    }

    // "ha1" is ha-1 without its dash.
    private static string[] Per(string[] amounts, params string[] areas) =>
    [
        .. from amount in amounts
           from area in areas
           from spelling in new[] { $"{amount}/{area}", $"{amount}per{area}", $"{amount}{area}1" }
           select spelling,
    ];
}
