namespace AdsPipeline.Engine.FeatureServices;

/// <summary>
/// How many features to ask for. Servers fail on pages of very detailed polygons,
/// so the size falls when a page keeps failing, and recovers as pages arrive.
/// </summary>
internal sealed class PageSize(int largest)
{
    /// <summary>A page is held in memory, so no more are asked for even where the service allows it.</summary>
    public const int Usual = 2000;

    private readonly int largest = largest;
    private int size = largest;

    /// <param name="failures">How often this page has failed so far.</param>
    public int After(int failures)
    {
        if (failures == 0)
        {
            size = Math.Min(largest, size + (size / 4) + 1);
        }
        else if (failures > 1)
        {
            size = Math.Max(1, size / 4);
        }

        return size;
    }
}
