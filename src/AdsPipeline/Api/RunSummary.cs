using AdsPipeline.Engine.Units;

namespace AdsPipeline;

/// <summary>What a run did.</summary>
public sealed class RunSummary
{
    internal RunSummary(RunOutcome outcome, string output)
    {
        RunId = outcome.RunId;
        UnitsComputed = outcome.UnitsRun;
        UnitsReused = outcome.UnitsReused;
        Warnings = [.. outcome.Warnings.Select(warning => warning.Text)];
        Output = output;
    }

    /// <summary>Its row in the table pipeline_run.</summary>
    public int RunId { get; }

    public int UnitsComputed { get; }

    public int UnitsReused { get; }

    /// <summary>What a person should know about the results. Show or log them.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The full path of the results folder.</summary>
    public string Output { get; }
}
