using System.Collections;

namespace AdsPipeline.Model.Areas;

/// <summary>Rows that are made as they are written, so that millions are never in memory together.</summary>
internal sealed class CountedRows<TRow>(int count, IEnumerable<TRow> rows) : IReadOnlyCollection<TRow>
{
    public int Count => count;

    public IEnumerator<TRow> GetEnumerator() => rows.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
