using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Publishing;
using Cronos;
using TimeZoneConverter;

namespace AdsPipeline.Engine.Operations;

[Section("schedule", "When `adspipe worker` runs the pipeline.")]
internal sealed record ScheduleSettings : ICheckedSettings
{
    private static readonly TimeSpan LongestRetryPause = TimeSpan.FromDays(1);

    [Setting("Minute, hour, day of month, month and day of week, as in crontab; a sixth field in front is seconds.", Shorthand = true)]
    public string Cron { get; init; } = "0 3 * * *";

    [Setting("The time zone of `cron`, such as America/Denver or Mountain Standard Time.")]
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
        var scheduled = Expressions().Min(days => days.GetNextOccurrence(ended, Zone()!)) ?? DateTimeOffset.MaxValue;
        var retry = ended.AddMinutes(Math.Min(RetryMinutes * Math.Pow(2, failuresInARow - 1), LongestRetryPause.TotalMinutes));
        return last.Outcome != WorkerOutcome.Succeeded && retry < scheduled ? retry : scheduled;
    }

    /// <summary>
    /// Given a day of the month and a weekday, cron runs on either, where Cronos wants both. So each gets an expression.
    /// As in cron, a field that starts with * does not count as given, even with a step.
    /// </summary>
    private List<CronExpression> Expressions()
    {
        var fields = Cron.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var format = fields.Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard;
        CronExpression Parse(params string[] parts) => CronExpression.Parse(string.Join(' ', parts), format);

        return fields is [.. var time, [not ('*' or '?'), ..] day, var month, [not ('*' or '?'), ..] weekday]
            ? [Parse([.. time, day, month, "*"]), Parse([.. time, "*", month, weekday])]
            : [Parse(fields)];
    }

    /// <summary>.NET translates between Windows' names and IANA's only with ICU, which this program runs without.</summary>
    private TimeZoneInfo? Zone() => TZConvert.TryGetTimeZoneInfo(TimeZone.Trim(), out var zone) ? zone : null;

    private string? CronProblem()
    {
        try
        {
            return Expressions().TrueForAll(days => days.GetNextOccurrence(DateTime.UnixEpoch) is null)
                ? "names a day that never comes"
                : null;
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            return $"is not a cron schedule: {error.Message.TrimEnd('.')}";
        }
    }
}
