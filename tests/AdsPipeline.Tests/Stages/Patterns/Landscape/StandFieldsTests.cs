using AdsPipeline.Model.Landscape;

namespace AdsPipeline.Tests.Stages.Patterns.Landscape;

public class StandFieldsTests
{
    [Theory]
    [InlineData("SPECIES_CD_1 SPECIES_PCT_1 SPECIES_CD_2 SPECIES_PCT_2 SPECIES_CD_3 SPECIES_PCT_3 QUAD_DIAM_125 VRI_LIVE_STEMS_PER_HA")]
    [InlineData("spec_cd_1 spec_pct_1 spec_cd_2 spec_pct_2 spec_cd_3 spec_pct_3 q_diam_125 live_stems")]
    [InlineData("SPECIES_CD SPECIES_PC SPECIES_C1 SPECIES_P1 SPECIES_C2 SPECIES_P2 QUAD_DIAM_ VRI_LIVE_S")]
    [InlineData("SPECIES_CD SPECIES_PC SPECIES__1 SPECIES__2 SPECIES__3 SPECIES__4 QUAD_DIAM_ VRI_LIVE_S")]
    public void Value_ReadsEverySpellingOfVri(string names)
    {
        var read = Reader(new(), $"{names} PROJ_AGE_1 PROJ_AGE_2", "SX", 50L, "Pli ", 35.0, "PY", "15", 24.5, 900L, 200L, 110L);
        Assert.Equal(
            [50, 24.5, 900, 110],
            new[] { StandAttribute.PinePercent, StandAttribute.Diameter, StandAttribute.Stems, StandAttribute.Age }.Select(read));
    }

    [Fact]
    public void Value_UsesTheUsersFieldsAndCodes()
    {
        var settings = new StandSettings
        {
            Fields = new Dictionary<string, IReadOnlyList<string>> { ["species"] = ["A", "B"], ["species_percent"] = ["PA", "PB"] },
            PineSpecies = ["108"],
        };
        Assert.Equal(30, Reader(settings, "A B PA PB", 93L, 108.0, 70L, 30L)(StandAttribute.PinePercent));
        Assert.Contains("no field 'PB'",
            Assert.Throws<InputException>(() => new StandFields(settings, ["A", "B", "PA"], "stands.shp")).Message);
    }

    [Fact]
    public void Value_TellsNoPineFromUnknownPine()
    {
        Assert.Equal(0, Reader(new(), "SPECIES_CD SPECIES_PC", null, null)(StandAttribute.PinePercent));
        Assert.Equal(double.NaN, Reader(new(), "SPECIES_CD SPECIES_PC", "PL", null)(StandAttribute.PinePercent));
        Assert.False(new StandFields(new(), ["SPECIES_CD"], "stands.shp").Has(StandAttribute.PinePercent));
        Assert.Contains("'old' is not a number",
            Assert.Throws<InputException>(() => Reader(new(), "age", "old")(StandAttribute.Age)).Message);
    }

    private static Func<StandAttribute, double> Reader(StandSettings settings, string names, params object[] values)
    {
        var stand = names.Split(' ').Zip(values)
            .ToDictionary(field => field.First, field => field.Second, StringComparer.OrdinalIgnoreCase);
        var fields = new StandFields(settings, stand.Keys, "stands.shp");
        return attribute => fields.Value(attribute, [.. fields.Wanted.Select(name => stand[name])]);
    }
}
