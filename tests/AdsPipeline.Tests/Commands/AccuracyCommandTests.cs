using System.Text.Json;
using System.Text.Json.Nodes;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands;

public class AccuracyCommandTests
{
    private const string Header = "aerial_trees,field_trees\n";

    [Fact]
    public void Json_GivesThePapersTables()
    {
        var text = Header + string.Concat(SharedErrorMatrix.Pairs.Select(pair => $"{pair.AerialTrees},{pair.FieldTrees}\n"));
        var json = JsonNode.Parse(Run(text, "--format", "json").Succeeded().Output);
        Assert.Equal(5512, (int)json["pairs"]);
        Assert.Equal([0, 1, 2, 5, 10], json["within"].AsArray().Select(within => (int)within["trees"]));
        Assert.Equal(0.174, (double)json["within"][0]["share"], 0.0005);
        Assert.Equal(SharedErrorMatrix.Sites, json["full"]["matrix"].Deserialize<int[][]>()[1..]);
        Assert.Equal("[[0,0,0,0],[992,2100,244,72],[296,483,445,205],[185,95,101,294]]", json["classed"]["matrix"].ToJsonString());
        Assert.Equal(0.3838, (double)json["classed"]["commission"][1], 5e-5);
        Assert.Equal(4, json["count_error_model"].AsArray().Count);
    }

    [Fact]
    public void EveryFormat_CopesWithOnePair()
    {
        Assert.Contains("\"bias_low\": null", Run(Header + "3,0", "--format", "json").Succeeded().Output);
        var csv = Run(Header + "3,0", "--format", "csv").Succeeded().Output.Split('\n');
        Assert.Subset(csv.ToHashSet(), new HashSet<string> { "bias,,,,3", "bias_low,,,,", "within_5,,,,1", "sites,classed,1-5,0,1" });
        Assert.Contains("No count-error model was fitted", Run(Header + "3,0").Succeeded().Output);
    }

    [Theory]
    [InlineData(Header, "has no rows")]
    [InlineData("aerial,field_trees\n1,2", "no column 'aerial_trees'")]
    [InlineData(Header + "1,2\n3,-1", "row 3, column 'field_trees': a count cannot be negative")]
    [InlineData(Header + "1.5,2", "not a whole number")]
    [InlineData(Header + "1,2\n4,", "row 3, column 'field_trees': the cell is empty")]
    public void BadTable_IsRefusedWithItsPlace(string text, string phrase) => Run(text).Refused("pairs.csv", phrase);

    private static CliResult Run(string text, params string[] options)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["pairs.csv"], text);
        return Adspipe.Run(["accuracy", folder["pairs.csv"], .. options]);
    }
}
