using AdsPipeline.Engine.Downloads;

namespace AdsPipeline.Tests.Downloads;

public sealed class RedactionTests
{
    [Theory]
    [InlineData("https://u:secret@a.invalid:8/x.zip?token=secret&year=2020#secret", "https://a.invalid:8/x.zip?token=***&year=2020")]
    [InlineData("https://secret@a.invalid/x.zip?secret", "https://a.invalid/x.zip?***")]
    [InlineData("https://a.invalid/x@2.zip?c2VjcmV0==", "https://a.invalid/x@2.zip?***")]
    public void Of_Credentials_AreHidden(string address, string expected)
    {
        Assert.Equal(expected, Redaction.Of(new Uri(address)));
        Assert.Equal(expected, Redaction.OfAddress(address));
    }

    [Theory]
    [InlineData("https://u:se/c?r#e@t@a.invalid/{year}.zip?y={year}", "https://a.invalid/{year}.zip?y={year}")]
    [InlineData("u:secret@a.invalid/x.zip", "a.invalid/x.zip")]
    public void OfAddress_Malformed_StillHides(string address, string expected) => Assert.Equal(expected, Redaction.OfAddress(address));

    [Fact]
    public void Within_Message_KeepsTheRest() =>
        Assert.Equal("See 'http://a.invalid/x?k=***', then go.", Redaction.Within("See 'http://u:p@a.invalid/x?k=secret', then go."));
}
