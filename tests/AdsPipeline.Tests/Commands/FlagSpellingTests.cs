using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands;

public sealed class FlagSpellingTests
{
    private static readonly string[] Allocate = ["allocate", "--relative-variances", "0.3,0.27,0.76", "--format", "csv"];

    /// <summary>Every flag of release 0.1.0 must still be understood.</summary>
    [Theory]
    [InlineData("run", "stages force threads executor output set")]
    [InlineData("health", "output max-age-hours")]
    [InlineData("plan", "size budget target-error agents year design keep keep-share cost-per-hour transect-cost speed-kmh strata seed")]
    [InlineData("plan", "table missing to format output set")]
    [InlineData("estimate", "table not-flown partly-flown surveyed since crs field missing output format")]
    [InlineData("simulate", "designs sizes replicates strata transect-cost joint-agents seed missing to format")]
    [InlineData("crowns", "pixel-m output geopackage counts cell-m crs threads sun-azimuth shadow smoothing-m min-spacing-m edge")]
    [InlineData("crowns", "min-roundness min-elliptic-fit max-length-to-width min-evidence min-red-evidence min-red-ratio")]
    [InlineData("crowns", "min-area-m2 max-area-m2 min-red-to-green max-red-hue min-red-mean max-green-mean min-greenness")]
    [InlineData("adaptive size", "min-count cell-m extent agent year target-se crs count-range cells-per-strip error-per-cell confidence")]
    [InlineData("adaptive estimate", "output seed format strips sample-size target-se confidence")]
    [InlineData("adaptive simulate", "seed format sample-size target-se confidence replicates")]
    [InlineData("allocate", "relative-variances frame-plots target-se budget ground-plots photo-cost ground-cost host plot-acres")]
    [InlineData("allocate photos", "crs seed map photo-plots breaks agent year plot-acres output")]
    [InlineData("allocate subsample", "seed subsampled-plots add-to-counts output")]
    [InlineData("allocate ground", "seed ground-plots add-to-counts output")]
    [InlineData("allocate simulate", "target-se replicates seed format")]
    public void ReleasedFlag_IsStillKnown(string command, string flags) => Assert.All(
        flags.Split(' '),
        flag => Adspipe.Run([.. command.Split(' '), $"--{flag}"]).Refused($"Required argument missing for option: '--{flag}'"));

    [Theory]
    [InlineData("7%,15%")]
    [InlineData("0.07,0.15")]
    public void TargetError_IsTheSameAsTargetSeInPercent(string shares) => Assert.Equal(
        Adspipe.Run([.. Allocate, "--target-se", "7,15"]).Succeeded().Output,
        Adspipe.Run([.. Allocate, "--target-error", shares]).Succeeded().Output);

    [Fact]
    public void TargetError_PercentWithoutItsSign_IsRefusedRatherThanTakenForAThousand() =>
        Adspipe.Run([.. Allocate, "--target-error", "10"]).Refused("--target-error", "0.1 or 10%");

    [Fact]
    public void TargetError_BesideTargetSe_IsRefused() =>
        Adspipe.Run([.. Allocate, "--target-error", "10%", "--target-se", "20"]).Refused("mean the same");
}
