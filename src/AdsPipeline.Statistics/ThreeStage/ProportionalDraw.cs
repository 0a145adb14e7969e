namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>
/// Draws with replacement, with probability proportional to size: the second and third stages. A size of zero is never drawn.
/// </summary>
internal sealed class ProportionalDraw
{
    private readonly double[] sizes;
    private readonly double[] cumulative;

    public ProportionalDraw(double[] sizes)
    {
        this.sizes = sizes;
        var sum = 0.0;
        cumulative = Array.ConvertAll(sizes, size => sum += size);
        Sum = sum;
    }

    public double Sum { get; }

    public double Probability(int index) => sizes[index] / Sum;

    public int Next(RandomSource random)
    {
        var point = random.NextDouble() * Sum;
        var (low, high) = (0, cumulative.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = cumulative[middle] > point ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
