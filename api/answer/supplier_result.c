#include "api/answer/supplier_result.h"

#include "solver/core/cost_model.h"

double api_supplier_cost(const api_supplier_result *supplier) {
    lot_sum cost = {0};
    for (size_t j = 1; supplier->deliveries && j <= supplier->periods; j++) {
        const lot_delivery *delivery = &supplier->deliveries[j - 1];
        lot_sum_add(&cost,
                    delivery->arrives ? lot_at(supplier->terms->fixed_cost, j) + delivery->fee : 0);
    }
    return lot_sum_value(cost);
}
