namespace AdsPipeline.Engine.Units;

/// <summary>The stale units of one phase of a stage. None depends on another.</summary>
internal sealed record UnitBatch(RunRequest Request, PlanContext Plan, Stage Stage, int Phase, IReadOnlyList<KeyedUnit> Units)
{
    /// <summary>True also for no units.</summary>
    public bool IsTrivial => Units.All(unit => unit.Unit.IsTrivial);
}

/// <summary>Where units are computed.</summary>
internal interface IUnitExecutor
{
    /// <summary>Stores every unit's result and returns them in order, or throws.</summary>
    Task<IReadOnlyList<UnitResult>> RunAsync(UnitBatch batch, IRunProgress progress, CancellationToken cancellation);
}
