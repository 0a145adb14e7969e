namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>All that a design may know before the flight. The year to be estimated is not part of it.</summary>
/// <param name="Forest">Each frame transect's positive size, in frame order.</param>
/// <param name="Strata">How many strata the stratified designs use.</param>
internal sealed record DesignInputs(double[] Forest, int Strata)
{
    public int FrameSize => Forest.Length;

    /// <summary>The past of the agents that the flight is planned for. It may guide which transects are drawn.</summary>
    public IReadOnlyList<DamageHistory> PlannedFor { get; init; } = [];

    /// <summary>The past of the agent being estimated. It may guide the estimate, but not the draw, which all agents share.</summary>
    public DamageHistory Estimated { get; init; } = DamageHistory.None;

    /// <summary>A flight planned for one agent alone.</summary>
    public DesignInputs For(DamageHistory history) => this with { PlannedFor = [history], Estimated = history };
}
