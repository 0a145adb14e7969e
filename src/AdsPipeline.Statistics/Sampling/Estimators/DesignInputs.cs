namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>All that a design may know before the flight. No draw may depend on the damage to be estimated.</summary>
/// <param name="Forest">Each frame transect's positive size, in frame order.</param>
/// <param name="Strata">How many strata the stratified designs use.</param>
internal sealed record DesignInputs(double[] Forest, int Strata)
{
    public int FrameSize => Forest.Length;

    /// <summary>The past of the agents that the flight is planned for. It may guide which transects are drawn.</summary>
    public IReadOnlyList<DamageHistory> PlannedFor { get; init; } = [];

    /// <summary>The past of the agent being estimated. It may guide the estimate, but not the draw, which all agents share.</summary>
    public DamageHistory Estimated { get; init; } = DamageHistory.None;

    /// <summary>Evidence from the year itself, for the designs that use it: not negative, and rising with damage.</summary>
    public double[]? Auxiliary { get; init; }

    /// <summary>Null if the series being estimated is all damage, or if no other agent is known.</summary>
    public AllDamage? AllDamage { get; init; }

    /// <summary>A flight planned for one agent alone.</summary>
    public DesignInputs For(DamageHistory history) => this with { PlannedFor = [history], Estimated = history };
}
