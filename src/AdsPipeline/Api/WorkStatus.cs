using AdsPipeline.Engine.Running;

namespace AdsPipeline;

/// <summary>Whether one piece of a stage's work is up to date.</summary>
public sealed class WorkStatus
{
    private readonly UnitStatus status;

    internal WorkStatus(UnitStatus status) => this.status = status;

    public string Stage => status.Stage;

    /// <summary>Usually a year or a file; * for work that cannot be listed until earlier work is done.</summary>
    public string Unit => status.Unit;

    public bool IsCurrent => status.IsCurrent;

    /// <summary>In words, such as "setting density changed".</summary>
    public string Reason => status.Reason;
}
