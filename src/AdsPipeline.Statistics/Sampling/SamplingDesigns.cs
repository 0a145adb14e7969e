using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling;

/// <summary>The sampling designs, by name.</summary>
public static class SamplingDesigns
{
    internal const string SimpleRandom = "srs";
    internal const string Stratified = "stratified";
    internal const string PublishedPps = "pps";
    internal const string Recommended = "recommended";
    internal const string Assisted = "assisted";

    private static readonly Entry[] Entries =
    [
        new(SimpleRandom, (inputs, size) => StratifiedDesign.Proportional(inputs.FrameSize, size, 1)),
        new(Stratified, (inputs, size) => StratifiedDesign.Proportional(inputs.FrameSize, size, inputs.Strata), UsesStrata: true),
        new(PublishedPps, (inputs, size) => new PpsDesign(inputs.Forest, size)),
        new("nonaligned", (inputs, size) => new NonalignedDesign(inputs.FrameSize, size)),
        new("two_per_stratum", (inputs, size) => StratifiedDesign.Proportional(inputs.FrameSize, size, size / 2)),
        new("systematic", (inputs, size) => new EvenSystematicDesign(inputs.FrameSize, size, Intervals.Student)),
        new("systematic_log", (inputs, size) => new EvenSystematicDesign(inputs.FrameSize, size, Intervals.Logarithmic)),
        new("local_pivotal", (inputs, size) => new LocalPivotalDesign(inputs.FrameSize, size)),
        new("pips", (inputs, size) => new PipsDesign(inputs.Forest, size)),
        new("optimal", NeymanAllocation.Design, UsesStrata: true, UsesHistory: true),
        new("difference", (inputs, size) => new DifferenceDesign(inputs, size), UsesHistory: true),
        new("regression", (inputs, size) => new RegressionDesign(inputs, size), UsesHistory: true),
        new(Recommended, (inputs, size) => new RecommendedDesign(inputs, size), UsesHistory: true),
        new(Assisted, AssistedDesign.Create, UsesHistory: true),
    ];

    /// <summary>Every design, starting with the four of Ha (2015).</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Entries.Select(entry => entry.Name)];

    internal static bool UsesHistory(string design) => Find(design).UsesHistory;

    internal static bool UsesAuxiliary(string design) => design == Assisted;

    internal static int SmallestSize(string design, int strata) => Strata.SmallestSample * (Find(design).UsesStrata ? strata : 1);

    /// <summary>Why the design cannot take a sample of this size, or null if it can.</summary>
    internal static string? Obstacle(string design, int sampleSize, int frameSize, int strata) =>
        sampleSize > frameSize ? $"a sample of {sampleSize} is larger than the frame of {frameSize}"
        : sampleSize < SmallestSize(design, strata) ? $"{design} needs at least {SmallestSize(design, strata)} transects"
        : null;

    internal static ISamplingDesign Create(string design, DesignInputs inputs, int sampleSize) =>
        Obstacle(design, sampleSize, inputs.FrameSize, inputs.Strata) is { } obstacle
            ? throw new ArgumentOutOfRangeException(nameof(sampleSize), $"Cannot sample: {obstacle}.")
            : Find(design).Create(inputs, sampleSize);

    private static Entry Find(string design) =>
        Array.Find(Entries, entry => entry.Name == design)
        ?? throw new ArgumentException($"There is no design '{design}'. Choose from {string.Join(", ", Names)}.", nameof(design));

    private sealed record Entry(
        string Name, Func<DesignInputs, int, ISamplingDesign> Create, bool UsesStrata = false, bool UsesHistory = false);
}
