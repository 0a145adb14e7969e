using AdsPipeline.Configuration;

namespace AdsPipeline.Stages.Sampling;

[Section("sampling", "The simulation of sampling designs.")]
internal sealed record SamplingSettings
{
    [Setting("The number of strata, from south to north.", Min = 1, Max = 10_000)]
    public int Strata { get; init; } = 5;
}
