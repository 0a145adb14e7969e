using AdsPipeline.Stages.Patterns.Accuracy;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Patterns.Accuracy;

public class AccuracyStageTests
{
    [Fact]
    public void Run_PublishesThePapersResults()
    {
        using var project =
            Project(["aerial_trees,field_trees", .. SharedErrorMatrix.Pairs.Select(pair => $"{pair.AerialTrees},{pair.FieldTrees}")]);
        project.Run("--stages", "accuracy").Succeeded();
        Assert.Equal(0.174, project.Out.Rows<AccuracyWithin>("WHERE trees = 0").Single().Share, 0.0005);
        Assert.Equal(101, project.Out.Rows<AccuracyCell>("WHERE aerial_class = '>10' AND field_class = '6-10'").Single().Pairs);
        Assert.Equal([5512, 3408, 1429, 675], project.Out.Rows<CountErrorFit>().Select(fit => fit.Pairs));
        Assert.Equal(5512, project.Out.Rows<FieldPair>("WHERE x IS NULL AND year IS NULL").Count);
    }

    [Fact]
    public void Run_PlacesSitesAndSaysWhenPairsAreTooFew()
    {
        using var project = Project(["Year,Lat,Lon,aerial_trees,field_trees", "2020,0,-105,3,2", ",,,4,4"]);
        var run = project.Run("--stages", "accuracy").Succeeded();
        Assert.Contains("No count-error model was fitted: too few pairs", run.Error + run.Output);
        Assert.Empty(project.Out.Rows<CountErrorFit>());
        Assert.Equal(
            [new(3, 2, 2020, 500_000, 0), new(4, 4, null, null, null)],
            project.Out.Rows<FieldPair>()
                .Select(pair => pair.X is null ? pair : pair with { X = Math.Round(pair.X.Value), Y = Math.Round(pair.Y.Value) }));
    }

    [Theory]
    [InlineData("x,y", "400000,", "row 2, column 'y'")]
    [InlineData("longitude,latitude", "40,-105", "order of its coordinates")]
    [InlineData("x,y", "-105.2,40.1", "look like degrees")]
    [InlineData("year", "21", "four digits")]
    public void Run_RefusesABadPlaceOrYear(string columns, string values, string phrase)
    {
        using var project = Project([$"aerial_trees,field_trees,{columns}", $"1,2,{values}"]);
        project.Run("--stages", "accuracy").Refused("pairs.csv", phrase);
    }

    [Fact]
    public void Run_NeverGuessesTheSystemOfCoordinates()
    {
        using var project = Project(["aerial_trees,field_trees,x,y", "1,2,400000,4400000"]);
        project.Configure("damage: damage_2020.gpkg\naccuracy: pairs.csv");
        project.Run("--stages", "accuracy").Refused("accuracy.crs");
    }

    private static TestProject Project(string[] lines)
    {
        var project = new TestProject(TestProject.Basics + "accuracy: pairs.csv");
        project.Survey(2020, new Damage(TestProject.Point(1, 1)));
        File.WriteAllLines(project["pairs.csv"], lines);
        return project;
    }
}
