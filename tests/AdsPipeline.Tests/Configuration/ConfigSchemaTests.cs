using System.Text.Json.Nodes;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Project;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Configuration;

public sealed class ConfigSchemaTests
{
    [Fact]
    public void Schema_IsCurrent() => GeneratedFile.AssertCurrent($"docs/{ConfigSchema.FileName}", Adspipe.Run("schema").Output);

    [Fact]
    public void Write_Setting_HasItsTypeLimitsAndDefault()
    {
        var schema = JsonNode.Parse(ConfigSchema.Write(StageList.Standard.Settings));
        var width = schema["definitions"]["transect_settings"]["anyOf"][0]["properties"]["width_m"];
        Assert.Equal(("number", 1, 3200), ((string)width["type"], (int)width["minimum"], (int)width["default"]));
        Assert.Equal(["damage"], schema["required"].AsArray().GetValues<string>());
    }

    /// <summary>Loading checks the settings and contacts no address.</summary>
    [Theory]
    [InlineData("colorado/pipeline.yaml", 1)]
    [InlineData("colorado/yearly-files.yaml", 20)]
    [InlineData("forest-service-region/pipeline.yaml", 1)]
    [InlineData("forest-service-layers/pipeline.yaml", 1)]
    [InlineData("california/pipeline.yaml", 1)]
    [InlineData("washington/pipeline.yaml", 1)]
    [InlineData("british-columbia/pipeline.yaml", 1)]
    [InlineData("british-columbia/current-year.yaml", 1)]
    public void Load_Example_IsValid(string example, int surveys) =>
        Assert.Equal(surveys, StageList.Standard.Load(Path.Combine(SharedFolder.Repository, "examples", example)).Project.Damage.Count);
}
