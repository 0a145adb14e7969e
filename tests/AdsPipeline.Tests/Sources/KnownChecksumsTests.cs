using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace AdsPipeline.Tests.Sources;

public sealed class KnownChecksumsTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);
    private int readings;

    public KnownChecksumsTests() => File.WriteAllBytes(Survey, new byte[KnownChecksums.LeastBytes]);

    private string Survey => folder["survey.zip"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Sha256Of_FileAtRest_IsReadOnceWhereItHasAStamp()
    {
        clock.Advance(2 * KnownChecksums.LeastAge);
        Assert.Equal(Run(), Run());
        Assert.Equal(ChangeStamp.Of(Survey) is null ? 2 : 1, readings);
    }

    [Fact]
    public void Sha256Of_FileJustWritten_IsReadEveryTime()
    {
        Assert.Equal(Run(), Run());
        Assert.Equal(2, readings);
    }

    [Fact]
    public void Sha256Of_EditedWithItsSizeAndTimePutBack_IsTheNewChecksum()
    {
        var written = File.GetLastWriteTimeUtc(Survey).Date;
        File.SetLastWriteTimeUtc(Survey, written);
        clock.Advance(2 * KnownChecksums.LeastAge);
        var before = Run();

        // The test's clock has run ahead, and the kernel's must tick too.
        Thread.Sleep(20);
        using (var file = File.OpenWrite(Survey))
        {
            file.WriteByte(1);
        }

        File.SetLastWriteTimeUtc(Survey, written);
        Assert.NotEqual(before, Run());
        Assert.Equal(SourceFile.Sha256Of(Survey), Run());
    }

    private string Run()
    {
        var known = new KnownChecksums(new OutputFolder(folder["out"]), clock)
        {
            Read = file =>
            {
                readings++;
                return SourceFile.Sha256Of(file);
            },
        };
        var sha256 = known.Sha256Of(Survey);
        known.Save();
        return sha256;
    }
}
