using AdsPipeline.Engine;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Tests.Model.Agents;

public sealed class CodeTextTests
{
    [Theory]
    [InlineData(11006.0, "11006")]
    [InlineData("11,006", "11006")]
    [InlineData("11.006", "11006")]
    [InlineData("11006 - MPB", "11006")]
    [InlineData("11006-MPB", "11006")]
    [InlineData("11006 mountain pine beetle", "11006")]
    [InlineData("Pine beetle (11006)", "11006")]
    [InlineData("Mountain\u00A0Pine Beetle", "11006")]
    [InlineData("mountain pine beetle (Dendroctonus ponderosae)", "11006")]
    [InlineData("Mountain pine beetles", "11006")]
    [InlineData("'11006", "11006")]
    [InlineData(" ibm", "IBM")]
    [InlineData("IBM - Mountain pine beetle", "IBM")]
    [InlineData("11777 - our own", "11777")]
    [InlineData("11,777", "11777")]
    [InlineData("other bark beetle, known (code pending)", "11800")]
    [InlineData("11800 - other bark beetle, known", "11800")]
    [InlineData("11006, 11009", "11006|11009")]
    [InlineData("11006/11009", "11006|11009")]
    [InlineData("Ips typographus, spruce beetle", "IPS TYPOGRAPHUS|11009")]
    [InlineData("2 year budworm", "2 YEAR BUDWORM")]
    [InlineData("*mountain pine beetle", "11006")]
    [InlineData("*11006", "*11006")]
    [InlineData("*****", "")]
    [InlineData("No Data", "")]
    [InlineData(99999L, "")]
    public void Read_Agent_GivesItsCodes(object cell, string codes) =>
        Assert.Equal(codes, string.Join('|', CodeText.Read(cell, CodeBook.BuiltIn.Agents).Codes));

    [Fact]
    public void Read_NameOfTwoCodes_NamesTheOther() =>
        Assert.Equal(["29002"], CodeText.Read("sudden aspen decline", CodeBook.BuiltIn.Agents).Rivals);

    [Theory]
    [InlineData("11006 - spruce beetle", "11009")]
    [InlineData("11006 - MPB", null)]
    [InlineData("11006 - our own name", null)]
    [InlineData("29002 - sudden aspen decline", null)]
    public void Read_CodeBesideTheNameOfAnother_NamesThatOne(string cell, string? contrary) =>
        Assert.Equal(contrary, CodeText.Read(cell, CodeBook.BuiltIn.Agents).Contrary);

    [Fact]
    public void Read_EveryBuiltInName_GivesACodeOfThatName()
    {
        var book = CodeBook.BuiltIn;
        foreach (var names in new[] { book.Agents, book.Hosts, book.DamageTypes })
        {
            Assert.All(
                names.Entries.Where(entry => entry.Name is not null),
                entry => Assert.Contains(
                    Assert.Single(CodeText.Read(entry.Name, names).Codes), names.CodesNamed(entry.Name)));
        }
    }

    [Fact]
    public void Rule_StoredByTheFirstRelease_MatchesAndIsWrittenAlike()
    {
        var rule = Json.Read<AgentRule>("""{"dca":["MOUNTAIN PINE BEETLE"],"host":[],"damage_type":[2,4],"any_of":[]}""");
        Assert.True(rule.Matches("11006", null, 4));
        Assert.False(rule.Matches("11006", null, 3));
        Assert.Contains("\"damage_type\":[2,4]", Json.Write(rule));
    }
}
