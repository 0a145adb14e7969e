using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands;

public class WarningDigestTests
{
    [Fact]
    public void Run_SameWarningEveryYear_PrintsTheLatestAndStoresAll()
    {
        using var project = new TestProject();
        foreach (var year in (int[])[2001, 2003, 2004, 2005])
        {
            project.Survey(year, new Damage(TestProject.Box(0, -100, 100 * (year - 2000), 200)));
        }

        var lines = project.Run("--stages", "transects").Succeeded().Error.Split('\n');

        var shown = Assert.Single(lines, line => line.Contains("outside the frame"));
        Assert.StartsWith("warning: 2005: 5 ha of damage (50%)", shown);
        Assert.EndsWith("Likewise in 2001, 2003-2004; see pipeline_warning.", shown);
        Assert.Equal(4, project.Out.Scalar<long>("SELECT count(*) FROM pipeline_warning WHERE message LIKE '%outside the frame%'"));
    }

    [Fact]
    public void Of_AlikeWithinAYearOrWithoutOne_KeepsEach()
    {
        RunWarning[] warnings =
        [
            new(2001, "Layer 1 was skipped."), new(2001, "Layer 2 was skipped."), new(2002, "Layer 3 was skipped."),
            new(null, "Code 1 is unknown."), new(null, "Code 2 is unknown."), new(null, "Code 3 is unknown."),
        ];

        Assert.Equal(warnings.Select(warning => warning.Text), WarningDigest.Of(warnings));
    }

    [Fact]
    public void Of_ManyKinds_CountsThoseLeftOut()
    {
        var lines = WarningDigest.Of(Enumerable.Range(1, 15).Select(code => new RunWarning(null, $"Code {code} is unknown.")));

        Assert.Equal(["Code 12 is unknown.", "and 3 more; the table pipeline_warning has them all."], lines[11..]);
    }
}
