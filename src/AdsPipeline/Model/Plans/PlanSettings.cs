using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Statistics.Sampling;

namespace AdsPipeline.Model.Plans;

[Section("plan", "Next year's flight: what every run recommends, and the defaults of `adspipe plan`.")]
internal sealed record PlanSettings : ICheckedSettings, ICrossCheckedSettings
{
    public const double AssumedCostPerHour = 1000;
    public const double TypicalYear = 0.5;

    private const double MostAssurance = 0.99;

    [Setting("The number of lines. With none of size, budget and target_error, it is the one with the least loss plus cost.", Min = 2)]
    public int? Size { get; init; }

    [Setting("The most that the flight may cost.", Positive = true)]
    public double? Budget { get; init; }

    [Setting("The relative standard error wanted for each agent. 0.1 is a 95% margin of about ±20%.", Positive = true, Max = 1)]
    public double? TargetError { get; init; }

    [Setting("The share of years in which target_error must hold, such as 0.9.", Min = 0.01, Max = 1)]
    public double Assurance { get; init; } = TypicalYear;

    [Setting("Whether lines end where there is nothing to map. With false they run the whole length of their strips.")]
    public bool Trim { get; init; } = true;

    [Setting("The agents that matter; by default `all`.")]
    public IReadOnlyList<string> Agents { get; init => field = [.. value.Distinct()]; } = [];

    [Setting("The sampling design.")]
    public string Design { get; init => field = value.Trim().ToLowerInvariant(); } = SamplingDesigns.Recommended;

    [Setting("The aircraft's ground speed, in kilometres an hour.", Min = 1, Max = 2000)]
    public double SpeedKmh { get; init; } = 130;

    [Setting("The cost of an hour's flying, where sampling.transect_cost is not set. Without either, 1,000 is assumed.", Positive = true)]
    public double? CostPerHour { get; init; }

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Design == SamplingDesigns.PublishedPps)
        {
            yield return ("design", "pps is biased, and has no inclusion probabilities. Use pips, its unbiased form.");
        }
        else if (!SamplingDesigns.Names.Contains(Design))
        {
            yield return ("design", $"there is no design '{Design}'. {Names.Suggest(Design, SamplingDesigns.Names)}");
        }

        if (Assurance > MostAssurance)
        {
            yield return ("assurance", $"must be at most {MostAssurance}. Only a full survey holds in every year.");
        }

        if (Size is not null && (Budget ?? TargetError) is not null)
        {
            yield return ("size", "leaves nothing for a budget or a target error to decide. Give the size or those, not both.");
        }
    }

    public IEnumerable<(string Key, string Problem)> Check(PipelineConfig config) =>
        AgentNames.Problems(Agents, [.. config.Agents.Select(agent => agent.Name)]).Select(problem => ("agents", problem));
}
