using System.Globalization;
using AdsPipeline.Engine.Operations;
using AdsPipeline.Engine.Publishing;

namespace AdsPipeline.Tests.Operations;

public sealed class ScheduleSettingsTests
{
    [Theory]
    [InlineData("0 3 * * *", "2030-01-10 10:00:01", "2030-01-11 10:00")]
    [InlineData("0 3 * * *", "2030-07-10 10:00:01", "2030-07-11 09:00")]
    [InlineData("0 3 1 APR *", "2030-04-01 09:30", "2031-04-01 09:00")]
    [InlineData("*/5 * * * * *", "2030-01-10 10:00:01", "2030-01-10 10:00:05")]
    // Denver's clocks skip 02:30 on 10 March 2030, and pass 01:30 twice on 3 November.
    [InlineData("30 2 * * *", "2030-03-09 09:31", "2030-03-10 09:00")]
    [InlineData("30 1 * * *", "2030-11-03 07:31", "2030-11-04 08:30")]
    public void DueAfter_Success_IsTheNextLocalOccurrence(string cron, string finished, string expected) => Assert.Equal(
        Utc(expected), new ScheduleSettings { Cron = cron, TimeZone = "America/Denver" }.DueAfter(
            Run(finished, WorkerOutcome.Succeeded), 0));

    [Theory]
    [InlineData("@yearly", 1, "2030-01-10 00:15")]
    [InlineData("@yearly", 3, "2030-01-10 01:00")]
    [InlineData("@yearly", 5000, "2030-01-11 00:00")]
    [InlineData("5 0 * * *", 3, "2030-01-10 00:05")]
    public void DueAfter_Failures_BacksOffUpToADayOrTheSchedule(string cron, int failures, string expected) =>
        Assert.Equal(Utc(expected), new ScheduleSettings { Cron = cron }.DueAfter(Run("2030-01-10", WorkerOutcome.TryLater), failures));

    // 10 January 2030 is a Thursday.
    [Theory]
    [InlineData("0 3 15 * MON", "2030-01-10", "2030-01-14 03:00")]
    [InlineData("0 3 15 * MON", "2030-01-14 04:00", "2030-01-15 03:00")]
    [InlineData("30 0 3 12\t* 1", "2030-01-10", "2030-01-12 03:00:30")]
    [InlineData("0 3 30 FEB MON", "2030-01-10", "2030-02-04 03:00")]
    [InlineData("0 3 */2 * MON", "2030-01-10", "2030-01-21 03:00")]
    [InlineData("0 3 * * MON#1", "2030-01-10", "2030-02-04 03:00")]
    public void DueAfter_DayOfMonthAndWeekday_FollowsCron(string cron, string finished, string expected)
    {
        var schedule = new ScheduleSettings { Cron = cron };
        Assert.Empty(schedule.Check());
        Assert.Equal(Utc(expected), schedule.DueAfter(Run(finished, WorkerOutcome.Succeeded), 0));
    }

    [Theory]
    [InlineData("America/Denver", "2030-07-11 09:00")]
    [InlineData("america/denver", "2030-07-11 09:00")]
    [InlineData("Mountain Standard Time", "2030-07-11 09:00")]
    [InlineData("US Mountain Standard Time", "2030-07-11 10:00")]
    [InlineData("W. Europe Standard Time", "2030-07-11 01:00")]
    public void DueAfter_WindowsOrIanaZone_IsTheSameTime(string zone, string expected) => Assert.Equal(
        Utc(expected), new ScheduleSettings { TimeZone = zone }.DueAfter(Run("2030-07-10 12:00", WorkerOutcome.Succeeded), 0));

    [Theory]
    [InlineData("0 3 30 FEB *", "UTC", "never comes")]
    [InlineData("0 3 32 * MON", "UTC", "not a cron schedule")]
    [InlineData("", "UTC", "not a cron schedule")]
    [InlineData("0 3 * * *", "Rocky Mountains", "not a time zone")]
    public void Check_BadSchedule_SaysWhy(string cron, string zone, string expected) =>
        Assert.Contains(expected, Assert.Single(new ScheduleSettings { Cron = cron, TimeZone = zone }.Check()).Problem);

    private static DateTime Utc(string text) =>
        DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal);

    private static WorkerRun Run(string finished, WorkerOutcome outcome) =>
        new(Utc(finished), Utc(finished), WorkerTrigger.Schedule, outcome);
}
