using System.Numerics;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Finds the boxes that touch a box. They are filed by squares about their own size, and the
/// squares are hashed, so a stray box far from the rest costs nothing. Thread-safe.
/// </summary>
internal sealed class BoxIndex
{
    private readonly BoundingBox[] boxes;
    private readonly double squaresPerUnit;
    private readonly int[] starts;
    private readonly Entry[] entries;

    public BoxIndex(IEnumerable<BoundingBox> boxes)
    {
        this.boxes = [.. boxes];
        squaresPerUnit = 1 / SquareSide(this.boxes);
        var filed = new List<Entry>(2 * this.boxes.Length);
        for (var index = 0; index < this.boxes.Length; index++)
        {
            File(index, filed);
        }

        starts = new int[BitOperations.RoundUpToPowerOf2((uint)filed.Count + 1) + 1];
        foreach (var entry in filed)
        {
            starts[BucketOf(entry.Column, entry.Row)]++;
        }

        for (var bucket = 1; bucket < starts.Length; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }

        entries = new Entry[filed.Count];
        foreach (var entry in filed)
        {
            entries[--starts[BucketOf(entry.Column, entry.Row)]] = entry;
        }
    }

    /// <summary>Lists the positions of the boxes that touch this one, ascending.</summary>
    public void Find(in BoundingBox box, List<int> found)
    {
        found.Clear();
        Search(box, found);
        found.Sort();
    }

    public bool TouchesAny(in BoundingBox box) => Search(box, null);

    /// <summary>The root mean square keeps a few huge boxes from filling countless squares.</summary>
    private static double SquareSide(BoundingBox[] boxes)
    {
        var squares = 0.0;
        foreach (ref readonly var box in boxes.AsSpan())
        {
            squares += box.IsEmpty ? 0 : (box.Width * box.Width) + (box.Height * box.Height);
        }

        return Math.Max(1, Math.Sqrt(squares / Math.Max(1, boxes.Length)));
    }

    private void File(int index, List<Entry> filed)
    {
        var box = boxes[index];
        for (long row = SquareOf(box.South); !box.IsEmpty && row <= SquareOf(box.North); row++)
        {
            for (long column = SquareOf(box.West); column <= SquareOf(box.East); column++)
            {
                filed.Add(new Entry((int)column, (int)row, index));
            }
        }
    }

    /// <param name="found">Null to stop at the first.</param>
    /// <returns>Whether it stopped at the first.</returns>
    private bool Search(in BoundingBox box, List<int>? found)
    {
        if (box.IsEmpty)
        {
            return false;
        }

        long west = SquareOf(box.West), east = SquareOf(box.East);
        long south = SquareOf(box.South), north = SquareOf(box.North);
        if ((east - west + 1.0) * (north - south + 1.0) > boxes.Length)
        {
            return SearchAll(box, found);
        }

        for (var row = south; row <= north; row++)
        {
            for (var column = west; column <= east; column++)
            {
                var bucket = BucketOf((int)column, (int)row);
                foreach (var entry in entries.AsSpan(starts[bucket]..starts[bucket + 1]))
                {
                    ref readonly var other = ref boxes[entry.Index];
                    if (entry.Column != column || entry.Row != row || !other.Touches(box))
                    {
                        continue;
                    }

                    if (found is null)
                    {
                        return true;
                    }

                    // Two boxes may share several squares. The south-western one reports the pair.
                    if (column == Math.Max(west, SquareOf(other.West)) && row == Math.Max(south, SquareOf(other.South)))
                    {
                        found.Add(entry.Index);
                    }
                }
            }
        }

        return false;
    }

    private bool SearchAll(in BoundingBox box, List<int>? found)
    {
        for (var index = 0; index < boxes.Length; index++)
        {
            if (boxes[index].Touches(box))
            {
                if (found is null)
                {
                    return true;
                }

                found.Add(index);
            }
        }

        return false;
    }

    private int SquareOf(double ordinate) => (int)Math.Floor(ordinate * squaresPerUnit);

    private int BucketOf(int column, int row) => (column + (row * 40_503)) & (starts.Length - 2);

    private readonly record struct Entry(int Column, int Row, int Index);
}
