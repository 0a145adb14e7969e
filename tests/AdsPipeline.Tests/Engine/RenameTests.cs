namespace AdsPipeline.Tests.Engine;

public sealed class RenameTests
{
    private const int SharingViolation = unchecked((int)0x80070020);

    private readonly List<TimeSpan> pauses = [];

    [Fact]
    public void Retry_FileIsOpenForAMoment_WaitsAndSucceeds()
    {
        Rename.Retry(() => Fail(times: 2, SharingViolation), retries: 5, pauses.Add);
        Assert.Equal([10, 20], pauses.Select(pause => pause.Milliseconds));
    }

    [Theory]
    [InlineData(SharingViolation, 5)]
    [InlineData(2, 0)]
    public void Retry_FaultLasts_GivesUp(int code, int expectedPauses)
    {
        Assert.Throws<IOException>(() => Rename.Retry(() => Fail(times: 99, code), retries: 5, pauses.Add));
        Assert.Equal(expectedPauses, pauses.Count);
    }

    private void Fail(int times, int code)
    {
        if (pauses.Count < times)
        {
            throw new IOException("In use.", code);
        }
    }
}
