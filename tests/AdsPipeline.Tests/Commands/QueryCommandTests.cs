using System.Text.Json;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands;

public sealed class QueryCommandTests : IClassFixture<QueryCommandTests.EmptyResults>
{
    private readonly string folder;

    public QueryCommandTests(EmptyResults results) => folder = results.Folder.Root;

    [Theory]
    [InlineData("[1, NULL]", "[1,null]")]
    [InlineData("INTERVAL '14 months 3 days'", "\"1 year 2 months 3 days\"")]
    [InlineData("INTERVAL '3 days 1.5 seconds'", "\"3.00:00:01.5000000\"")]
    [InlineData("-INTERVAL 26 HOUR", "\"-1.02:00:00\"")]
    [InlineData("'infinity'::DATE", "\"infinity\"")]
    [InlineData("['-infinity'::TIMESTAMPTZ, '2020-01-01 10:00:00+02']", "[\"-infinity\",\"2020-01-01 08:00:00\"]")]
    [InlineData("'0044-03-15 (BC)'::DATE", "\"0044-03-15 (BC)\"")]
    [InlineData("'24:00:00'::TIME", "\"24:00:00\"")]
    [InlineData("'2020-01-01 00:00:00.123456789'::TIMESTAMP_NS", "\"2020-01-01 00:00:00.123456789\"")]
    [InlineData("1234567890123456789012345678.0123456789::DECIMAL(38, 10)", "1234567890123456789012345678.0123456789")]
    [InlineData("[(-0.5)::DECIMAL(1, 1)]", "[-0.5]")]
    [InlineData("340282366920938463463374607431768211455::UHUGEINT", "340282366920938463463374607431768211455")]
    [InlineData("[0.1::FLOAT, 'nan', '-inf']", "[0.1,null,null]")]
    [InlineData("{'a, \"b': ['a\\x5C\\xAA'::BLOB], 'c': NULL::DATE}", "{\"a, \\\"b\":[\"615CAA\"],\"c\":null}")]
    [InlineData("MAP {[1]: NULL::INT, [2]: 3}", "{\"[1]\":null,\"[2]\":3}")]
    [InlineData("(true, 'x)'::ENUM('x)'), '01:00:00+02'::TIMETZ)", "[true,\"x)\",\"01:00:00+02\"]")]
    [InlineData("union_value(age := 7)::UNION(name TEXT, age INT)", "{\"age\":7}")]
    [InlineData("'POINT (1 2)'::GEOMETRY", "\"POINT (1 2)\"")]
    public void Query_AwkwardValue_PrintsExactly(string expression, string json) =>
        Assert.Equal($"[\n  {{\"v\": {json}}}\n]\n", Query($"SELECT {expression} AS v", "json"));

    /// <summary>DuckDB's own table of the least, greatest and NULL value of every type.</summary>
    [Fact]
    public void Query_EveryType_PrintsInEveryFormat()
    {
        const string Sql = "SELECT *, [1, NULL]::VARIANT AS variant FROM test_all_types()";
        const string Widest = "9999999999999999999999999999.9999999999";
        var rows = JsonDocument.Parse(Query(Sql, "json")).RootElement;

        Assert.Equal(3, rows.GetArrayLength());
        Assert.Equal(Widest, rows[1].GetProperty("dec38_10").GetRawText());
        Assert.All(rows[1].EnumerateObject(), greatest => Assert.NotEqual(JsonValueKind.Null, greatest.Value.ValueKind));
        Assert.All(rows[2].EnumerateObject().SkipLast(1), absent => Assert.Equal(JsonValueKind.Null, absent.Value.ValueKind));
        Assert.Contains($",{Widest},", Query(Sql, "csv"));
        Assert.Contains($" {Widest} ", Query(Sql, "table"));
    }

    [Theory]
    [InlineData("SELECT 1 / 3 AS a, true AS a, NULL AS c", "a,a,c\n0.3333333333333333,true,\n")]
    [InlineData("/* ; */ SELECT [';', NULL] AS \"a;\" -- ; (", "a;\n\"[\"\";\"\",null]\"\n")]
    [InlineData("SET VARIABLE x = $$;$$; CREATE TEMP TABLE t AS SELECT [NULL] AS a; FROM t;", "a\n[null]\n")]
    [InlineData("CALL unnest([[NULL::INT]])", "unnest\n[null]\n")]
    [InlineData("PIVOT (SELECT 'a' AS k, 'infinity'::DATE AS v) ON k USING max(v)", "a\ninfinity\n")]
    [InlineData("SELECT i::TINYINT AS i FROM range(3) t(i) ORDER BY -i", "i\n2\n1\n0\n")]
    [InlineData("SHOW TABLES", "name\npipeline_metadata\n")]
    public void Query_AnyKindOfStatement_Prints(string sql, string csv) => Assert.Equal(csv, Query(sql, "csv"));

    [Fact]
    public void Query_WrongOrWriting_IsRefused()
    {
        Adspipe.Run("query", "DELETE FROM pipeline_metadata", "--output", folder).Refused("read-only");
        Adspipe.Run("query", "SELECT nothing", "--output", folder).Refused("LINE 1: SELECT nothing");
        Adspipe.Run("query", "SELECT 1", "--output", Path.Combine(folder, "nowhere")).Refused("no results here yet");
    }

    private string Query(string sql, string format) => Adspipe.Run("query", sql, "--output", folder, "--format", format).Succeeded().Output;

    public sealed class EmptyResults : IDisposable
    {
        public EmptyResults() => WarehouseFile.OpenForWriting(Folder["ads.duckdb"]).Dispose();

        internal TempFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
