using System.Collections.Concurrent;
using PuppeteerSharp;

namespace AdsPipeline.Tests.Report;

/// <summary>An open report. Closing it fails the test if the page logged, threw, opened a dialog or asked for another file.</summary>
internal sealed class ReportTab(IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();
    private Uri allowed;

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
            var url = sent.Request.Url;
            if (url != address && !url.StartsWith("data:", StringComparison.Ordinal) && allowed?.IsBaseOf(new Uri(url)) != true)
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
        await page.EvaluateExpressionAsync("""
            new Promise(function check(done) {
              if (document.querySelector('main[aria-busy=false]')) done();
              else setTimeout(check, 10, done);
            })
            """);
    }

    public async Task ChooseAsync(int year, string agent)
    {
        await page.EvaluateFunctionAsync("""
            choices => Object.entries(choices).forEach(([id, value]) =>
              Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event('change')))
            """, new { year, agent });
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
    public Task<string[][]> NumbersAsync(string figure) => page.EvaluateFunctionAsync<string[][]>("""
        async id => {
          const numbers = document.querySelector(`#${id} .numbers`);
          if (!numbers.open) await new Promise(done => Object.assign(numbers, { ontoggle: done, open: true }));
          return [...numbers.querySelectorAll('tbody tr')].map(row => [...row.cells].map(cell => cell.textContent));
        }
        """, figure);

    /// <summary>The rows of a figure that is a table.</summary>
    public Task<string[][]> TableAsync(string figure) => page.EvaluateFunctionAsync<string[][]>(
        "id => [...document.querySelectorAll(`#${id} .drawing tbody tr`)].map(row => [...row.cells].map(cell => cell.textContent))",
        figure);

    /// <summary>The words that a reader sees, without the provenance.</summary>
    public Task<string> FindingsAsync(string parts = "#answers, .topic:not([hidden])") => page.EvaluateFunctionAsync<string>(
        "parts => [...document.querySelectorAll(parts)].map(part => part.innerText).join('\\n').replace('+ and − zoom', '')", parts);

    /// <summary>Lets the page ask this server for files.</summary>
    public void Allow(Uri server) => allowed = server;

    public async Task ToggleAsync(string checkbox)
    {
        await page.EvaluateFunctionAsync("id => document.getElementById(id).click()", checkbox);
        await SettleAsync();
    }

    /// <summary>Zooms a map in on a place in the project's CRS, clicks it with the mouse and returns what the map says.</summary>
    public async Task<string> ClickAtAsync(string figure, double x, double y)
    {
        await page.EvaluateFunctionAsync("""
            (id, x, y) => {
              const shown = figures.find(one => one.node.id === id);
              shown.drawing.scrollIntoView({ block: 'center' });
              shown.draw();
              const { camera, map } = shown.drawing.mapView;
              camera.setResolution(5);
              camera.setCenter([x, y]);
              map.renderSync();
            }
            """, figure, x, y);
        await page.ClickAsync($"#{figure} .map");
        return await DetailsAsync(figure);
    }

    public Task<string> DetailsAsync(string figure) => page.EvaluateFunctionAsync<string>(
        "id => [...document.querySelectorAll(`#${id} .details :is(b, dt, dd, p)`)].map(part => part.textContent).join(' ')", figure);

    public Task<bool> IsPaintedAtCentreAsync(string figure) => page.EvaluateFunctionAsync<bool>("""
        id => [...document.querySelectorAll(`#${id} .map canvas`)].some(canvas => {
          const copy = new OffscreenCanvas(1, 1).getContext('2d');
          copy.drawImage(canvas, -canvas.width / 2, -canvas.height / 2);
          return copy.getImageData(0, 0, 1, 1).data[3] > 0;
        })
        """, figure);

    /// <summary>Every figure shown has a title, a reading and a source, and no word betrays a missing value.</summary>
    public async Task AssertWordedAsync()
    {
        Assert.Empty(await ShownFiguresWhereAsync("['h3', '.reading', '.source code'].some(part => !figure.querySelector(part).textContent)"));
        Assert.DoesNotMatch(@"\b(undefined|null|NaN|Infinity)\b|∞", await page.EvaluateExpressionAsync<string>("document.body.innerText"));
    }

    /// <summary>They also have a drawing. Drawing them all is most of a test's time.</summary>
    public async Task AssertWholeAsync()
    {
        await DrawAllAsync();
        await AssertDrawnAsync();
    }

    public async Task AssertDrawnAsync()
    {
        Assert.Empty(await ShownFiguresWhereAsync("!figure.querySelector('.drawing :is(.trace, .ol-viewport, td)')"));
        await AssertWordedAsync();
    }

    private Task<string[]> ShownFiguresWhereAsync(string condition) => page.EvaluateExpressionAsync<string[]>(
        $"[...document.querySelectorAll('figure')].filter(figure => figure.offsetHeight > 0 && ({condition})).map(figure => figure.id)");

    public async ValueTask DisposeAsync()
    {
        await page.DisposeAsync();
        Assert.Empty(faults);
    }
}
