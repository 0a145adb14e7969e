using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Warehouse;

public sealed class ParquetJoinTests
{
    /// <summary>Filters make DuckDB use each group's statistics, dictionary and Bloom filter, which are found by offsets.</summary>
    [Theory]
    [InlineData(1, "true")]
    [InlineData(18, "true")]
    [InlineData(18, "word = 'w3'")]
    [InlineData(18, "part = 17 AND id > 3")]
    public void Write_AnyParts_ReadsAsTheyDoInTurn(int count, string filter)
    {
        using var folder = new TempFolder();
        using var database = Database.InMemory();
        var parts = Enumerable.Range(0, count).Select(part => folder[$"{part}.parquet"]).ToList();
        foreach (var (part, file) in parts.Index())
        {
            database.Execute($"""
                COPY (
                    SELECT {part} AS part, id, 'w' || (id + {part}) % 5 AS word, nullif(id % 3, 0) / 7 AS share, encode(md5(id::TEXT)) AS bytes
                    FROM range({(part % 6 == 0 ? 5000 : part)}) AS numbers(id))
                TO {Sql.Text(file)} (ROW_GROUP_SIZE 2048)
                """);
        }

        static ParquetPart PartOf(string file) => new(FileSlice.Whole(file), ContentHash.OfFile(file), () => new InvalidDataException());
        ParquetJoin.Write(folder["all.parquet"], parts.ConvertAll(PartOf), geo: null);

        List<object[]> Read(List<string> files) => database.Query(
            $"SELECT count(*), md5(string_agg(t::TEXT)) FROM (FROM {Sql.ReadParquet(files)} WHERE {filter}) t HAVING count(*) > 0").Rows;
        Assert.Equal(Assert.Single(Read(parts)), Read([folder["all.parquet"]])[0]);
    }
}
