using AdsPipeline.Engine;
using AdsPipeline.Model.Rasters;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Landscape;

/// <summary>A stand inventory. Each attribute comes from its raster, else from the polygons, else from what the user assumes.</summary>
internal sealed record StandSettings : PolygonSource
{
    [Setting("The polygons' own field for each attribute that is not recognised unaided, such as age: STAND_AGE.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Fields { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    [Setting("A raster for each attribute that does not come from polygons, such as age: age.tif.")]
    public IReadOnlyDictionary<string, MeasuredRasterSettings> Rasters { get; init; } = new Dictionary<string, MeasuredRasterSettings>();

    [Setting("The value to use for an attribute wherever a stand lacks it, such as diameter_cm: 24. It is recorded.", Min = 0)]
    public IReadOnlyDictionary<string, double> Assume { get; init; } = new Dictionary<string, double>();

    [Setting("The species codes that are pine. The default is British Columbia's.")]
    public IReadOnlyList<string> PineSpecies { get; init; } =
        ["P", "PA", "PF", "PJ", "PL", "PLC", "PLI", "PM", "PR", "PS", "PW", "PXJ", "PY"];

    [Setting("The year in which the ages hold. With it, stands are aged to each year of risk.", Min = 1900, Max = 2199)]
    public int? Year { get; init; }

    internal override bool IsOptional => true;

    public override IEnumerable<(string Key, string Problem)> Check()
    {
        var layers = StandAttribute.Layers.Select(attribute => attribute.Name).ToList();
        IEnumerable<(string, string)> Unknown(string key, IEnumerable<string> given, List<string> known) => given.Except(known)
            .Select(name => ($"{key}.{name}", $"is not a stand attribute that `{key}` takes. {Names.Suggest(name, known)}"));
        List<(string, string)> problems =
        [
            .. base.Check(),
            .. Unknown("fields", Fields.Keys, [.. layers, StandFields.Species, StandFields.SpeciesPercent]),
            .. Unknown("rasters", Rasters.Keys, layers),
            .. Unknown("assume", Assume.Keys, [.. layers, StandFields.SpeciesPercent]),
            .. Fields.Where(field => field.Value.Count != 1 && layers.Contains(field.Key))
                .Select(field => ($"fields.{field.Key}", "must name one field.")),
            .. Assume.Where(value => value.Key.EndsWith("percent", StringComparison.Ordinal) && value.Value > 100)
                .Select(value => ($"assume.{value.Key}", "must be at most 100.")),
        ];
        if (!IsGiven && Rasters.Count == 0)
        {
            problems.Add(("", "needs polygons at `path` or `url`, or `rasters`."));
        }

        return problems;
    }
}
