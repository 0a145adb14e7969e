using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Units;

/// <summary>Hears of a run's progress, from any thread.</summary>
internal interface IRunProgress
{
    /// <summary>Called once for each of a stage's phases.</summary>
    void UnitsPlanned(string stage, int toRun, int reused);

    void UnitFinished(string stage, string unit, TimeSpan took);

    void StageFinished(StageOutcome outcome);
}

internal sealed class LoggedProgress(ILogger logger) : IRunProgress
{
    public void UnitsPlanned(string stage, int toRun, int reused)
    {
    }

    public void UnitFinished(string stage, string unit, TimeSpan took) =>
        logger.LogInformation("{Stage} {Unit}: computed in {Seconds:0.00} s", stage, unit, took.TotalSeconds);

    public void StageFinished(StageOutcome outcome) => logger.LogInformation(
        "{Stage}: {UnitsRun} computed, {UnitsReused} reused, {Seconds:0.00} s", outcome.Stage,
        outcome.UnitsRun, outcome.UnitsReused, outcome.Seconds);
}
