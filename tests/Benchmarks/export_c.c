/* Prints the nanoseconds of a step by risklqr_step, by risklqr_stepf, and by float loops with and without checks. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "floats.h"
#include "gains.h"

enum { N = RISKLQR_ESTIMATES, M = RISKLQR_INPUTS, S = RISKLQR_SENSORS, ROWS = 256, STEPS = 50000, REPEATS = 40 };

static const float estimator[N][N + M + S] = ESTIMATOR, gain[M][N] = K, mixer[RISKLQR_OUTPUTS + 1][M] = MIXER;
static const float offset[M] = OFFSET, input_limit[M][2] = INPUT_LIMIT, state_limit[N][2] = STATE_LIMIT;
static const float plausible[S][2] = PLAUSIBLE;

static int32_t readings[ROWS][S];
static float measured[ROWS][S], signals[N + M + S];
static risklqr_state state;
int32_t inputs[M];
float u[M], outputs[RISKLQR_OUTPUTS + 1];
int flags;

static inline float limited(float value, const float *range, int flag, int *found)
{
    if (value < range[0] || value > range[1]) {
        *found |= flag;
        return value < range[0] ? range[0] : range[1];
    }
    return value;
}

/* The gains are constants here too. Unchecked, it limits only the inputs. It never scales them to fit the outputs. */
__attribute__((always_inline)) static inline void float_loops(int row, int checked)
{
    float x[N], *y = signals + N + M;
    int found = 0;
    for (int j = 0; j < S; j++) {
        const float value = checked ? limited(measured[row][j], plausible[j], 8, &found) : measured[row][j];
        *(READINGS_ARE_STATES ? &x[j % N] : &y[j]) = value;
    }
    for (int i = 0; !READINGS_ARE_STATES && i < N; i++) {
        float sum = 0;
        for (int j = 0; j < N + M + S; j++) sum += estimator[i][j] * signals[j];
        x[i] = sum;
    }
    for (int i = 0; checked && i < N; i++) x[i] = limited(x[i], state_limit[i], 1, &found);
    for (int i = 0; !READINGS_ARE_STATES && i < N; i++) signals[i] = x[i];
    for (int i = 0; i < M; i++) {
        float sum = offset[i];
        for (int j = 0; j < N; j++) sum += gain[i][j] * x[j];
        signals[N + i] = u[i] = limited(sum, input_limit[i], 2, &found);
    }
    if (checked) flags = found;
    for (int i = 0; i < RISKLQR_OUTPUTS; i++) {
        float sum = 0;
        for (int j = 0; j < M; j++) sum += mixer[i][j] * u[j];
        outputs[i] = sum;
    }
}

__attribute__((noinline)) static void bare(int row) { float_loops(row, 0); }

__attribute__((noinline)) static void with_checks(int row) { float_loops(row, 1); }

__attribute__((noinline)) static void in_counts(int row) { flags = risklqr_step(&state, readings[row], inputs); }

__attribute__((noinline)) static void in_units(int row) { flags = risklqr_stepf(&state, measured[row], u); }

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e9 * time.tv_sec + time.tv_nsec;
}

int main(void)
{
    for (int row = 0; row < ROWS; row++) {
        for (int j = 0; j < S; j++) measured[row][j] = 2e-3f * ((float)rand() / RAND_MAX - 0.5f);
        risklqr_to_readings(measured[row], readings[row]);
    }

    void (*const jobs[])(int) = {in_counts, in_units, with_checks, bare};
    double best[] = {1e9, 1e9, 1e9, 1e9};
    risklqr_reset(&state);
    for (int turn = 0; turn < 4 * REPEATS; turn++) {
        const double start = now();
        for (int step = 0; step < STEPS; step++) jobs[turn % 4](step % ROWS);
        const double each = (now() - start) / STEPS;
        if (each < best[turn % 4]) best[turn % 4] = each;
    }
    printf("%f %f %f %f\n", best[0], best[1], best[2], best[3]);
    return 0;
}
