using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Sampling;

namespace AdsPipeline.Model.Coverage;

[Section("sampling", "The simulation of sampling designs, and the sample size that they call for.")]
internal sealed record SamplingSettings : ICheckedSettings, ICrossCheckedSettings
{
    public const int MaxReplicates = 10_000_000;

    [Setting("The designs to simulate. There are also systematic_log, optimal, difference and regression; `auxiliary` adds assisted.")]
    public IReadOnlyList<string> Designs { get; init => field = [.. value.Select(name => name.Trim().ToLowerInvariant()).Distinct()]; } =
        ["srs", "stratified", "pps", "nonaligned", "two_per_stratum", "systematic", "local_pivotal", "pips", "recommended"];

    [Setting("What is simulated, planned for and estimated. By default footprint_ha, or trees for a survey of points without areas.")]
    public DamageMeasure? Measure { get; init; }

    [Setting("The numbers of transects to sample.", Min = 1)]
    public IReadOnlyList<int> Sizes { get; init => field = [.. value.Distinct().Order()]; } = [10, 15, 20, 25, 30, 35, 50, 70];

    [Setting("Samples drawn for each design and size.", Min = 2, Max = MaxReplicates)]
    public int Replicates { get; init; } = 20_000;

    [Setting("The number of strata, from south to north.", Min = 1, Max = 10_000)]
    public int Strata { get; init; } = 5;

    [Setting("The cost of one transect. Without it, losses are counted in transects and plans priced by the hour.", Positive = true)]
    public double? TransectCost { get; init; }

    [Setting("The multiples of the standard error that count as loss; 2 is about 95% confidence.", Positive = true, Max = 100)]
    public IReadOnlyList<double> T { get; init => field = [.. value.Distinct().Order()]; } = [1, 1.3, 1.6, 2];

    [Setting("The agents that share one flight in joint_sample_size; by default every named agent.")]
    public IReadOnlyList<string> JointAgents { get; init; } = [];

    [Setting("Years in which only a sample of lines was flown.", Min = SurveySource.FirstYear, Max = SurveySource.LastYear)]
    public IReadOnlyList<int> SampledYears { get; init; } = [];

    [Setting("Years that were wrongly taken for samples.", Min = SurveySource.FirstYear, Max = SurveySource.LastYear)]
    public IReadOnlyList<int> CensusYears { get; init; } = [];

    /// <summary>Where there are auxiliary values, the default designs gain the one that uses them.</summary>
    public SamplingSettings WithAssisted() =>
        Designs.SequenceEqual(new SamplingSettings().Designs) ? this with { Designs = [.. Designs, SamplingDesigns.Assisted] } : this;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        foreach (var design in Designs.Except(SamplingDesigns.Names))
        {
            yield return ("designs", $"there is no design '{design}'. {Names.Suggest(design, SamplingDesigns.Names)}");
        }

        (string Key, int Count)[] lists = [("designs", Designs.Count), ("sizes", Sizes.Count), ("t", T.Count)];
        foreach (var (key, _) in lists.Where(list => list.Count == 0))
        {
            yield return (key, "is empty. List at least one, or remove the key for the default.");
        }

        foreach (var year in SampledYears.Intersect(CensusYears))
        {
            yield return ("census_years", $"{year} is also in sampled_years. Keep it in one.");
        }
    }

    public IEnumerable<(string Key, string Problem)> Check(PipelineConfig config) =>
        AgentNames.Problems(JointAgents, [.. config.Agents.Select(agent => agent.Name)]).Select(problem => ("joint_agents", problem));
}
