/* Prints the nanoseconds of a step as float loops, by risklqr_step and by risklqr_stepf. export_c.py builds it. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "floats.h"
#include "gains.h"

enum { N = RISKLQR_ESTIMATES, M = RISKLQR_INPUTS, S = RISKLQR_SENSORS, ROWS = 256, STEPS = 50000, REPEATS = 40 };

static const float estimator[N][N + M + S] = ESTIMATOR, gain[M][N] = K, mixer[RISKLQR_OUTPUTS + 1][M] = MIXER;
static const float offset[M] = OFFSET, limit[M][2] = LIMIT;

static int32_t readings[ROWS][S];
static float measured[ROWS][S], signals[N + M + S];
static risklqr_state state;
int32_t inputs[M];
float u[M], outputs[RISKLQR_OUTPUTS + 1];
int flags;

/* The gains are constants here too. Only the inputs are limited, and nothing is checked. */
__attribute__((noinline)) static void float_loops(int row)
{
    float x[N];
    if (READINGS_ARE_STATES) {
        for (int i = 0; i < N; i++) x[i] = measured[row][i % S];
    } else {
        for (int j = 0; j < S; j++) signals[N + M + j] = measured[row][j];
        for (int i = 0; i < N; i++) {
            float sum = 0;
            for (int j = 0; j < N + M + S; j++) sum += estimator[i][j] * signals[j];
            x[i] = sum;
        }
        for (int i = 0; i < N; i++) signals[i] = x[i];
    }
    for (int i = 0; i < M; i++) {
        float sum = offset[i];
        for (int j = 0; j < N; j++) sum += gain[i][j] * x[j];
        signals[N + i] = u[i] = sum < limit[i][0] ? limit[i][0] : sum > limit[i][1] ? limit[i][1] : sum;
    }
    for (int i = 0; i < RISKLQR_OUTPUTS; i++) {
        float sum = 0;
        for (int j = 0; j < M; j++) sum += mixer[i][j] * u[j];
        outputs[i] = sum;
    }
}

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

    void (*const jobs[])(int) = {float_loops, in_counts, in_units};
    double best[] = {1e9, 1e9, 1e9};
    risklqr_reset(&state);
    for (int turn = 0; turn < 3 * REPEATS; turn++) {
        const double start = now();
        for (int step = 0; step < STEPS; step++) jobs[turn % 3](step % ROWS);
        const double each = (now() - start) / STEPS;
        if (each < best[turn % 3]) best[turn % 3] = each;
    }
    printf("%f %f %f\n", best[0], best[1], best[2]);
    return 0;
}
