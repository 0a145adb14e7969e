using System.Collections.Concurrent;
using PuppeteerSharp;

namespace AdsPipeline.Tests.Report;

/// <summary>An open report. Closing it fails the test if the page logged, threw, opened a dialog or asked for another file.</summary>
internal sealed class ReportTab(IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();

    public IPage Page => page;

    public async Task OpenAsync(string path, int width)
    {
        var address = new Uri(path).AbsoluteUri;
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        page.Console += (_, logged) => faults.Enqueue($"console: {logged.Message.Text}");
        page.PageError += (_, error) => faults.Enqueue($"error: {error.Message}");
        page.Dialog += (_, opened) =>
        {
            faults.Enqueue($"dialog: {opened.Dialog.Message}");
            _ = opened.Dialog.Dismiss();
        };
        page.Request += (_, sent) =>
        {
            if (sent.Request.Url != address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                faults.Enqueue($"request: {sent.Request.Url}");
            }
        };
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await page.GoToAsync(address);
        await SettleAsync();
    }

    /// <summary>Waits until the figures show what was chosen.</summary>
    public async Task SettleAsync()
    {
        Assert.Empty(faults);
        await page.WaitForSelectorAsync("main[aria-busy=false]");
    }

    public async Task ChooseAsync(int year, string agent)
    {
        await page.SelectAsync("#year", $"{year}");
        await page.SelectAsync("#agent", agent);
        await SettleAsync();
    }

    /// <summary>Figures are otherwise drawn only as they near the screen.</summary>
    public Task DrawAllAsync() => page.EvaluateExpressionAsync("redraw(true)");

    public Task<string> TextAsync(string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    /// <summary>The ids of the matching elements that take up room.</summary>
    public Task<string[]> ShownAsync(string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].filter(node => node.offsetHeight > 0).map(node => node.id)", selector);

    /// <summary>The rows behind a figure's "Show the numbers".</summary>
    public async Task<string[][]> NumbersAsync(string figure)
    {
        await page.EvaluateFunctionAsync("id => { document.querySelector(`#${id} .numbers`).open = true; }", figure);
        await page.WaitForSelectorAsync($"#{figure} .numbers tbody");
        return await page.EvaluateFunctionAsync<string[][]>(
            "id => [...document.querySelectorAll(`#${id} .numbers tbody tr`)].map(row => [...row.cells].map(cell => cell.textContent))",
            figure);
    }

    /// <summary>Zooms a map in on a place in the project's CRS, points at it with the mouse and returns what the map says.</summary>
    public async Task<string> PointAtAsync(string figure, double x, double y)
    {
        await page.EvaluateFunctionAsync(
            "(id, x, y) => { document.getElementById(id).scrollIntoView(); moveCamera({ x, y, zoom: 32 }); }", figure, x, y);
        await (await page.WaitForSelectorAsync($"#{figure} .map")).HoverAsync();
        return await TextAsync($"#{figure} .readout");
    }

    /// <summary>Every figure shown has a title, a reading, a source and a drawing, and no word betrays a missing value.</summary>
    public async Task AssertWholeAsync()
    {
        await DrawAllAsync();
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll('figure')].filter(figure => figure.offsetHeight > 0).filter(figure =>
              ['h3', '.reading', '.source code'].some(part => !figure.querySelector(part).textContent)
              || !figure.querySelector('.drawing :is(.trace, image, td)')).map(figure => figure.id)
            """));
        Assert.DoesNotMatch(@"\b(undefined|null|NaN|Infinity)\b|∞", await page.EvaluateExpressionAsync<string>("document.body.innerText"));
    }

    public async ValueTask DisposeAsync()
    {
        await page.DisposeAsync();
        Assert.Empty(faults);
    }
}
