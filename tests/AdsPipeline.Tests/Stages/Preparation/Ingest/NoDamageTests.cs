using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

public sealed class NoDamageTests
{
    [Fact]
    public void Run_DamageType9_IsListedAndNotCounted()
    {
        using var project = new TestProject();
        TestFiles.Vector(
            project["damage_2006.gpkg"], Crs, ["DCA1", "DMG_TYPE1", "DCA2", "DMG_TYPE2"],
            (Box(0, 0, 100, 100), [11006, 2, 99999, -1]),
            (Box(200, 0, 200, 100), [11006, 9, 99999, -1]),
            (Box(600, 0, 400, 100), [11006, 9, 12040, 1]));
        TestFiles.Vector(project["damage_2007.gpkg"], Crs, ["DCA_CODE", "DAMAGE_TYPE_CODE"], (Box(0, 0, 100, 100), [11006, 9]));

        project.Run("--stages", "transects").Succeeded();

        var totals = project.Out.Rows<DamageTotal>("ORDER BY year, agent");
        Assert.Equal(
            [(2006, "all", 5.0), (2006, "beetle", 1.0), (2007, "all", 0.0), (2007, "beetle", 0.0)],
            totals.Select(row => (row.Year, row.Agent, Math.Round(row.FootprintHa, 6))));
        var problems = project.Out.Rows<IngestProblem>("WHERE problem LIKE 'damage type 9%' AND action = 'left_out' ORDER BY year");
        Assert.Equal([2006, 2006, 2007], problems.Select(problem => problem.Year));
    }
}
