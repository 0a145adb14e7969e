using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Publishing;
using Cronos;

namespace AdsPipeline.Engine.Operations;

[Section("schedule", "When `adspipe worker` runs the pipeline.")]
internal sealed record ScheduleSettings : ICheckedSettings
{
    private static readonly TimeSpan LongestRetryPause = TimeSpan.FromDays(1);

    [Setting("Minute, hour, day of month, month and day of week, as in crontab; a sixth field in front is seconds.", Shorthand = true)]
    public string Cron { get; init; } = "0 3 * * *";

    [Setting("The time zone of `cron`, such as America/Denver.")]
    public string TimeZone { get; init; } = "UTC";

    [Setting("Minutes before a failed run is tried again. Each further failure doubles it, up to a day.", Positive = true, Max = 1440)]
    public double RetryMinutes { get; init; } = 15;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (CronProblem() is { } problem)
        {
            yield return ("cron", $"'{Cron}' {problem}. Write five fields in quotes, such as \"0 3 * * MON\" for Mondays at 03:00.");
        }

        if (Zone() is null)
        {
            yield return ("time_zone", $"'{TimeZone}' is not a time zone that this machine knows. Use a name such as America/Denver.");
        }
    }

    /// <summary>
    /// When the run after <paramref name="last"/> is due. A time in the past was missed, and one run makes up for all such.
    /// </summary>
    internal DateTimeOffset DueAfter(WorkerRun? last, int failuresInARow)
    {
        if (last is null or { Outcome: WorkerOutcome.Interrupted or WorkerOutcome.Killed })
        {
            return DateTimeOffset.MinValue;
        }

        var ended = new DateTimeOffset(last.FinishedAt ?? last.StartedAt, TimeSpan.Zero);
        var scheduled = Expression().GetNextOccurrence(ended, Zone()!) ?? DateTimeOffset.MaxValue;
        var retry = ended.AddMinutes(Math.Min(RetryMinutes * Math.Pow(2, failuresInARow - 1), LongestRetryPause.TotalMinutes));
        return last.Outcome != WorkerOutcome.Succeeded && retry < scheduled ? retry : scheduled;
    }

    private CronExpression Expression() => CronExpression.Parse(
        Cron.Trim(), Cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard);

    private TimeZoneInfo? Zone() => TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone.Trim(), out var zone) ? zone
        : TimeZoneInfo.GetSystemTimeZones().FirstOrDefault(known => known.Id.Equals(TimeZone.Trim(), StringComparison.OrdinalIgnoreCase));

    private string? CronProblem()
    {
        try
        {
            return Expression().GetNextOccurrence(DateTime.UnixEpoch) is null ? "names a day that never comes" : null;
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            return $"is not a cron schedule: {error.Message.TrimEnd('.')}";
        }
    }
}
