using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Manual;

public sealed class NoticesTests
{
    [Fact]
    public void Notices_NameEveryPackageThatTheProgramShips()
    {
        var notices = File.ReadAllText(Path.Combine(SharedFolder.Repository, "THIRD-PARTY-NOTICES.md"));
        var named = Regex.Matches(notices, "`([A-Za-z.]+)`").Select(match => match.Groups[1].Value + ".").ToList();
        var libraries = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "adspipe.deps.json")))["libraries"];
        var packages = libraries.AsObject()
            .Where(library => (string)library.Value["type"] == "package")
            .Select(library => library.Key.Split('/')[0] + ".")
            .ToList();

        Assert.Contains("NetTopologySuite.", packages);
        Assert.All(packages, package => Assert.Contains(named, name => package.StartsWith(name, StringComparison.Ordinal)));
    }
}
