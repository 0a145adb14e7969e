using AdsPipeline.Engine.Configuration;
using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.Patterns.HotSpots;

[Section("hotspots", "Where density is higher than in randomizations of the damage, conditioned on risk or forest cover.")]
internal sealed record HotSpotSettings : ICheckedSettings
{
    [Setting("1 moves single trees, 2 grows clusters, 3 moves whole features, 4 also puts larger ones in higher risk.", Min = 1, Max = 4)]
    public int Algorithm { get; init; } = 4;

    [Setting("How many randomized surfaces each cell and each spot is compared with.", Min = 1, Max = HotSpotOptions.MaxRandomizations)]
    public int Randomizations { get; init; } = 99;

    [Setting("The level of the cell test. A spot as a whole is always judged at 0.05.", Positive = true, Max = 1)]
    public double Alpha { get; init; } = 0.01;

    [Setting("Classes of size and of risk in algorithm 4.", Min = 1, Max = 20)]
    public int Groups { get; init; } = 3;

    [Setting("What alpha bounds: each cell's chance of a false alarm, their share of the hot cells, or the chance of any.")]
    public ErrorControl Control { get; init; } = ErrorControl.None;

    [Setting("Whether to find cold spots too.")]
    public bool ColdSpots { get; init; }

    public HotSpotOptions ToOptions() => new()
    {
        Algorithm = (RandomizationAlgorithm)Algorithm,
        Randomizations = Randomizations,
        Alpha = Alpha,
        Groups = Groups,
        Control = Control,
        ColdSpots = ColdSpots,
    };

    public IEnumerable<(string Key, string Problem)> Check() =>
        Alpha < 1 ? [] : [("alpha", "must be below 1. It is a probability, so write 1% as 0.01.")];
}
