using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Engine.Toys;

namespace AdsPipeline.Tests.Engine;

/// <summary>Large work files that can be had again are not kept, and no result shows it.</summary>
public sealed class SpareFilesTests : IDisposable
{
    private const int BytesAYear = ParquetJoin.LeastListedBytes;

    private readonly ToyProject shop = new() { Pipeline = ToyStages.Of(new PhotoStage(), new AlbumStage()) };

    public SpareFilesTests() => shop.Run();

    private long WorkBytes => new DirectoryInfo(shop.Out["units"]).GetFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Run_LaterUnitsNeedDeletedFiles_GetsThemBackAndDeletesThemAgain()
    {
        Assert.InRange(WorkBytes, 1, BytesAYear / 10);
        Assert.Equal(0, shop.Run().UnitsRun);
        Assert.Equal(2, shop.Run("last=3").UnitsRun);

        // Only the album reads the price.
        Assert.Equal(3, shop.Run("last=3 price=2").UnitsRun);
        AssertRight(years: 3, price: 2);
        Assert.InRange(WorkBytes, 1, BytesAYear / 10);
    }

    [Theory]
    [InlineData("rotted")]
    [InlineData("cut")]
    [InlineData("deleted")]
    public void Run_TheExportThatHoldsThePartsIsDamaged_ComputesThemAgain(string damage)
    {
        var export = shop.Out["tables/photo.parquet"];
        var written = File.GetLastWriteTimeUtc(export);
        var bytes = File.ReadAllBytes(export);
        bytes[BytesAYear / 2] ^= 1;
        File.WriteAllBytes(export, damage == "cut" ? bytes[..BytesAYear] : bytes);
        File.SetLastWriteTimeUtc(export, written);
        if (damage == "deleted")
        {
            File.Delete(export);
        }

        shop.Run("last=3");
        AssertRight(years: 3, price: 1);
    }

    [Fact]
    public void Run_TheDatabaseIsGone_RebuildsItFromTheExports()
    {
        File.Delete(shop.Out["ads.duckdb"]);
        Assert.Equal(0, shop.Run().UnitsRun);
        AssertRight(years: 2, price: 1);
    }

    private static byte[] Noise(int year)
    {
        var bytes = new byte[BytesAYear];
        new Random(year).NextBytes(bytes);
        return bytes;
    }

    private static double Sum(byte[] bytes) => bytes.Sum(value => (int)value);

    private void AssertRight(int years, double price)
    {
        var photos = Enumerable.Range(1, years).Select(Noise).ToList();
        Assert.Equal(photos.Select(photo => 2 * Sum(photo) * price), shop.Amounts);
        Assert.Equal(photos.Select(Sum), shop.Out.Rows<Photo>().Select(row => Sum(row.GeomWkb)));
        Assert.Equal(photos.Select(Sum), ParquetFile.Read<Photo>(shop.Out["tables/photo.parquet"]).Select(row => Sum(row.GeomWkb)));
    }

    [Table("photo", "Noise.")]
    private sealed record Photo([Column("The year.")] int Year, [Column("The noise.")] byte[] GeomWkb);

    private sealed class PhotoStage : Stage
    {
        public override string Name => "photos";

        public override IReadOnlyList<Type> Settings => [typeof(ShopSettings)];

        public override IReadOnlyList<Type> Tables => [typeof(Photo)];

        public override IEnumerable<WorkUnit> Plan(PlanContext plan) =>
            Enumerable.Range(1, plan.Config.Get<ShopSettings>().Last).Select(year => new WorkUnit(year, unit =>
            {
                unit.Write([new Photo(year, Noise(year))]);
                File.WriteAllBytes(unit.PassingFile("negative"), Noise(year));
            }));
    }

    /// <summary>Adds up the bytes of both of a year's files.</summary>
    private sealed class AlbumStage : Stage
    {
        public override string Name => "album";

        public override IReadOnlyList<string> Needs => ["photos"];

        public override IReadOnlyList<Type> Tables => [typeof(Income)];

        public override IEnumerable<WorkUnit> Plan(PlanContext plan)
        {
            var price = plan.Config.Get<ShopSettings>().Price;
            Income Of(UnitResult photo) =>
                new(photo.Year.Value, (Sum(photo.Rows<Photo>()[0].GeomWkb) + Sum(File.ReadAllBytes(photo.File("negative")))) * price);
            return plan.Results("photos").Select(
                photo => new WorkUnit(photo.Year.Value, unit => unit.Write([Of(photo)])).Reads(photo).With("price", price));
        }
    }
}
