using System.Text.RegularExpressions;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Manual;

public sealed class LinkTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(SharedFolder.Repository, "*.md"),
        .. Directory.GetFiles(Path.Combine(SharedFolder.Repository, "docs"), "*.md"),
    ];

    [Fact]
    public void Links_LeadToAFileAndHeadingThatExist()
    {
        var broken = Pages.SelectMany(page => LinksIn(page)
            .Where(link => !Exists(page, link))
            .Select(link => $"{Path.GetFileName(page)}: {link}"));
        Assert.Equal("", string.Join('\n', broken));
    }

    [Fact]
    public void Readme_LinksEveryPageOfTheManual()
    {
        var linked = LinksIn(Path.Combine(SharedFolder.Repository, "README.md")).Select(link => Path.GetFileName(link.Split('#')[0]));
        Assert.Empty(Pages.Select(Path.GetFileName).Except(linked.Append("README.md")));
    }

    private static IEnumerable<string> LinksIn(string page) =>
        Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)\s]+)\)").Select(match => match.Groups[1].Value);

    private static bool Exists(string page, string link)
    {
        var parts = link.Split('#');
        var target = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(target) && (parts.Length == 1 || Anchors(target).Contains(parts[1]));
    }

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));
}
